using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Completions;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Systems;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>
/// Decides what is to change in one subscription's system for one asset, and writes that down before anything is sent.
/// </summary>
internal sealed class Intentions(Transaction transaction, Subscriber subscriber, string asset, DateTimeOffset now)
{
    private readonly TaskTable table = new(transaction, subscriber.Id, asset, now);

    /// <summary>Marks the tasks that are no longer wanted or have moved, and adds those that are new.</summary>
    /// <returns>The tasks as they now stand, the demands that count, and those that must still wait.</returns>
    public async Task<(List<WorkTask> Tasks, List<Demand> Ready, List<Demand> Waiting)> ReviseAsync()
    {
        var demands = Demand.Of(
            subscriber,
            await LatestNews.PlanInForceAsync(transaction, asset),
            await LatestNews.OpenAlertsAsync(transaction, asset)
        );
        var tasks = await table.LoadAsync(demands.Select(demand => demand.Occasion.Id));
        var waiting = demands.FindAll(demand =>
            demand.NotBefore > now && !tasks.Exists(task => task.Occasion.Id == demand.Occasion.Id)
        );
        var ready = demands.Except(waiting).ToList();
        var wanted =
            new Dictionary<
                (string Occasion, string Component, string Action),
                (Demand Demand, Job Job, IReadOnlyList<string> Choices)
            >();
        foreach (var demand in ready)
        {
            var done = await CompletionLedger.ComponentsDoneAsync(transaction, demand.Occasion);
            foreach (var (job, choices) in demand.Jobs.Where(each => !done.Contains(each.Job.Component)))
            {
                wanted[(demand.Occasion.Id, job.Component, job.Action)] = (demand, job, choices);
            }
        }

        for (var i = 0; i < tasks.Count; i++)
        {
            var task = tasks[i];
            var revised =
                !task.IsWanted ? task
                : !wanted.Remove((task.Occasion.Id, task.Job.Component, task.Job.Action), out var want)
                    ? task with
                    {
                        IsWanted = false,
                    }
                : task.Status is WorkStatus.Unsent or WorkStatus.Open
                    ? task with
                    {
                        Subject = want.Demand.Subject,
                        Job = want.Job,
                        IsStale = task.IsStale || task.Job != want.Job,
                    }
                : task;
            tasks[i] = revised == task ? task : await table.SaveAsync(revised);
        }

        foreach (var (demand, job, choices) in wanted.Values)
        {
            var reference = await table.NewReferenceAsync(demand.Occasion, job);
            var order = await table.OrderForAsync(demand.Occasion, tasks);
            tasks.Add(
                await table.SaveAsync(
                    new WorkTask(subscriber.Id, reference, order, demand.Occasion, demand.Subject, job, choices, now)
                )
            );
        }

        waiting.RemoveAll(demand => demand is { Jobs.Count: 0, OrderNotice: null });
        return (tasks, ready, waiting);
    }

    /// <summary>
    /// The changes for one occasion, given what has just been seen in the other system. Tasks to be created are marked
    /// as sent.
    /// </summary>
    public async Task<OrderChange> PrepareAsync(Occasion occasion)
    {
        var all = await table.LoadAsync([occasion.Id]);
        var tasks = all.FindAll(task => task.Occasion.Id == occasion.Id);
        var underWay = all.Where(task => task.Status == WorkStatus.Started)
            .Select(task => task.Job.Component)
            .ToHashSet();
        underWay.UnionWith(await CompletionLedger.ComponentsDoneAsync(transaction, occasion));

        var order = await table.OrderForAsync(occasion, tasks);
        var create = new List<WorkTask>();
        foreach (var task in tasks.Where(task => task.Status == WorkStatus.Unsent))
        {
            var obstacle =
                !task.IsWanted ? "It was no longer wanted when its turn came."
                : underWay.Contains(task.Job.Component) ? "Other work on this component had already started."
                : null;
            if (obstacle is null)
            {
                create.Add(await table.SaveAsync(task with { Order = order, SentAt = now, IsStale = false }));
            }
            else
            {
                await table.SaveAsync(task with { Status = WorkStatus.Skipped, Note = obstacle });
            }
        }

        var open = tasks.FindAll(task => task.Status == WorkStatus.Open);
        return new OrderChange(
            occasion,
            create,
            open.FindAll(task => task is { IsWanted: true, IsStale: true }),
            open.FindAll(task => !task.IsWanted)
        );
    }

    public async Task AmendAsync(IEnumerable<WorkTask> tasks, Func<WorkTask, WorkTask> amend)
    {
        foreach (var task in tasks)
        {
            await table.SaveAsync(amend((await table.FindAsync(task.Reference))!));
        }
    }
}
