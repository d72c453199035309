using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Completions;
using SelMaint.Dispatch.Events;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Systems;
using SelMaint.Domain.Work;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>
/// Writes down what is to change in one subscription's system for one asset, before anything is sent.
/// </summary>
internal sealed class TaskChanges(Transaction transaction, Subscriber subscriber, string asset, DateTimeOffset now)
{
    private readonly TaskTable table = new(transaction, subscriber.Id, asset, now);
    private readonly WorkRecords records = new(transaction, asset);

    private OrderPolicy Policy =>
        new(
            subscriber.CreatedAt,
            subscriber.Settings.Wants(EventTypes.Of<PlanPublished>()),
            subscriber.Settings.Wants(EventTypes.Of<AlertRaised>()),
            TimeSpan.FromSeconds(subscriber.Settings.HistoryDelaySeconds ?? 0)
        );

    /// <summary>Marks the tasks that are no longer wanted or have moved, and adds those that are new.</summary>
    /// <returns>With all the tasks as they are now stored.</returns>
    public async Task<TaskRevision> ReviseAsync()
    {
        var requests = await WorkRequest.AllAsync(records, Policy);
        var stored = await table.LoadAsync(requests.Select(request => request.Trigger.Id));
        var revision = await TaskRules.ReviseAsync(requests, stored, records.Ledger, now);
        var tasks = new List<WorkTask>();
        foreach (var (before, after) in stored.Zip(revision.Tasks))
        {
            tasks.Add(after == before ? before : await table.SaveAsync(after));
        }

        foreach (var (trigger, subject, job, choices) in revision.NewJobs)
        {
            var reference = await table.NewReferenceAsync(trigger, job);
            var order = await table.OrderForAsync(trigger, tasks);
            var task = new WorkTask(subscriber.Id, reference, order, trigger, subject, job, choices, now);
            tasks.Add(await table.SaveAsync(task));
        }

        return revision with
        {
            Tasks = tasks,
        };
    }

    /// <summary>
    /// The changes for one break or alert, given what has just been seen in the other system. Tasks to be created are
    /// marked as sent.
    /// </summary>
    public async Task<OrderChange> PrepareAsync(WorkTrigger trigger)
    {
        var all = await table.LoadAsync([trigger.Id]);
        var tasks = all.FindAll(task => task.Trigger.Id == trigger.Id);
        var started = all.FindAll(task => task.Status == WorkStatus.Started);
        var done = await records.Ledger.WorkSinceAsync(trigger);
        var order = await table.OrderForAsync(trigger, tasks);
        var create = new List<WorkTask>();
        foreach (var task in tasks.Where(task => task.Status == WorkStatus.Unsent))
        {
            if (TaskRules.ObstacleTo(task, started, done) is { } obstacle)
            {
                await table.SaveAsync(task with { Status = WorkStatus.Skipped, Note = obstacle });
            }
            else
            {
                create.Add(await table.SaveAsync(task with { Order = order, SentAt = now, IsStale = false }));
            }
        }

        var open = tasks.FindAll(task => task.Status == WorkStatus.Open);
        return new OrderChange(
            trigger,
            create,
            Update: open.FindAll(task => task is { IsWanted: true, IsStale: true }),
            Cancel: open.FindAll(task => !task.IsWanted)
        );
    }

    public async Task AmendAsync(IEnumerable<WorkTask> tasks, Func<WorkTask, WorkTask> amend)
    {
        foreach (var task in tasks)
        {
            var stored = await table.FindAsync(task.Reference);
            await table.SaveAsync(amend(stored!));
        }
    }
}
