using SelMaint.Contracts.Api;
using SelMaint.Domain.Work;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>One subscription's tasks for one asset, within a transaction that holds the asset's lock.</summary>
internal sealed class TaskTable(Transaction transaction, string subscription, string asset, DateTimeOffset now)
{
    /// <summary>How long a task that was cancelled or lost is still polled, in case somebody brings it back.</summary>
    private static readonly TimeSpan PolledAfterEnd = TimeSpan.FromDays(14);

    /// <summary>The tasks that are unsent, open or started, and all others of these triggers.</summary>
    public async Task<List<WorkTask>> LoadAsync(IEnumerable<string> triggers)
    {
        const string Mine = "SELECT task FROM dispatch_tasks WHERE asset = @asset AND subscription = @subscription";
        const string Live = "('Unsent', 'Open', 'Started')";
        var tasks = (
            await transaction.QueryAsync<string>($"{Mine} AND status IN {Live}", new { asset, subscription })
        ).ConvertAll(Stored.Parse<WorkTask>);
        foreach (var occasion in triggers.Union(tasks.Select(task => task.Trigger.Id)).ToList())
        {
            var finished = await transaction.QueryAsync<string>(
                $"{Mine} AND occasion = @occasion AND status NOT IN {Live}",
                new
                {
                    asset,
                    subscription,
                    occasion,
                }
            );
            tasks.AddRange(finished.Select(Stored.Parse<WorkTask>));
        }

        return [.. tasks.OrderBy(task => task.Job.Start).ThenBy(task => task.Job.Component, StringComparer.Ordinal)];
    }

    public async Task<WorkTask?> FindAsync(string reference) =>
        await transaction.FirstOrDefaultAsync<string>(
            "SELECT task FROM dispatch_tasks WHERE subscription = @subscription AND reference = @reference",
            new { subscription, reference }
        )
            is { } json
            ? Stored.Parse<WorkTask>(json)
            : null;

    public async Task<WorkTask> SaveAsync(WorkTask task)
    {
        var saved = task with { Version = task.Version + 1 };
        await transaction.ExecuteAsync(
            """
            INSERT INTO dispatch_tasks
                (subscription, reference, order_reference, asset, occasion, component, status, created_at, watch_until,
                task)
            VALUES (@subscription, @Reference, @Order, @asset, @occasion, @Component, @status, @createdAt, @watchUntil,
                @json)
            ON CONFLICT (subscription, reference) DO UPDATE
            SET order_reference = @Order, status = @status, watch_until = @watchUntil, task = @json
            """,
            new
            {
                subscription,
                task.Reference,
                task.Order,
                asset,
                occasion = task.Trigger.Id,
                task.Job.Component,
                status = task.Status.ToString(),
                createdAt = task.CreatedAt.UtcTicks,
                watchUntil = task switch
                {
                    { Status: WorkStatus.Done or WorkStatus.Skipped } or { Status: WorkStatus.Unsent, SentAt: null } =>
                        0,
                    { Status: WorkStatus.Open or WorkStatus.Started } => long.MaxValue,
                    _ => (now + PolledAfterEnd).UtcTicks,
                },
                json = Stored.Json(saved),
            }
        );
        return saved;
    }

    public Task<string> NewReferenceAsync(WorkTrigger trigger, Job job) =>
        FreeKeyAsync($"{trigger.Id}\n{job.Component}\n{job.Action}", "reference = @key", trigger);

    /// <summary>
    /// The order that a new task joins: the trigger's, while any of it is unfinished, since a closed one takes no
    /// more.
    /// </summary>
    public async Task<string> OrderForAsync(WorkTrigger trigger, IEnumerable<WorkTask> tasks) =>
        tasks
            .FirstOrDefault(task =>
                task.Trigger.Id == trigger.Id && task.Status is WorkStatus.Open or WorkStatus.Started
            )
            ?.Order
        ?? await FreeKeyAsync(
            trigger.Id,
            "order_reference = @key AND (occasion <> @occasion OR status NOT IN ('Unsent', 'Skipped'))",
            trigger
        );

    private async Task<string> FreeKeyAsync(string name, string isTaken, WorkTrigger trigger)
    {
        for (var generation = 0; ; generation++)
        {
            var key = WorkTask.KeyOf($"{name}\n{generation}");
            var sql = $"SELECT COUNT(*) FROM dispatch_tasks WHERE subscription = @subscription AND {isTaken}";
            if (
                await transaction.FirstOrDefaultAsync<long>(
                    sql,
                    new
                    {
                        subscription,
                        key,
                        occasion = trigger.Id,
                    }
                ) == 0
            )
            {
                return key;
            }
        }
    }
}
