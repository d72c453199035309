using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Dispatch.Completions;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Systems;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>Records what a work-order system shows of one asset's tasks, and the work done with it.</summary>
internal sealed class TaskObserver(CompletionLedger completions, TimeProvider clock)
{
    /// <summary>The task as the sighting shows it. It equals the one passed in if there is nothing new.</summary>
    public static WorkTask After(WorkTask task, ExternalTask? external, IdMapping mapping)
    {
        if (
            task.Status == WorkStatus.Done
            || (external is null && task.Status is not (WorkStatus.Open or WorkStatus.Started))
        )
        {
            return task;
        }

        var (status, note) =
            external?.Status != WorkStatus.Done
                ? (external?.Status ?? WorkStatus.Missing, null)
                : TaskText.ActionDone(task, external.Description, mapping) switch
                {
                    (Component.NoAction, _) => (WorkStatus.Cancelled, "It was closed with nothing done."),
                    (null, var written) => (WorkStatus.Started, Unclear(written)),
                    _ => (WorkStatus.Done, (string?)null),
                };
        return task with { Status = status, Note = note, ExternalId = external?.ExternalId ?? task.ExternalId };

        string Unclear(string written) =>
            $"It is closed, but not recorded until its line \"{TaskText.DoneLabel}\" is put right: "
            + Names.Unknown("action", written, task.Choices.Select(mapping.Action));
    }

    /// <param name="holdsLane">
    /// If not, a task that has changed since it was read may be newer than the sighting, and is left alone.
    /// </param>
    /// <returns>The tasks as they now stand.</returns>
    public async Task<List<WorkTask>> RecordAsync(
        Transaction transaction,
        Subscriber subscriber,
        IReadOnlyList<WorkTask> tasks,
        IReadOnlyDictionary<string, ExternalTask> externalTasks,
        bool holdsLane
    )
    {
        var now = clock.GetUtcNow();
        var table = new TaskTable(transaction, subscriber.Id, tasks[0].Occasion.Asset, now);
        var recorded = new List<WorkTask>();
        foreach (var read in tasks)
        {
            if (await table.FindAsync(read.Reference) is not { } task || (!holdsLane && task.Version != read.Version))
            {
                continue;
            }

            var external = externalTasks.GetValueOrDefault(task.Reference);
            var after = After(task, external, subscriber.Mapping);
            after = after == task ? task : await table.SaveAsync(after);
            recorded.Add(after);
            if (after.Status == WorkStatus.Done && task.Status != WorkStatus.Done)
            {
                var action = TaskText.ActionDone(task, external!.Description, subscriber.Mapping).Action!;
                var time = external.DoneAt < now ? external.DoneAt.Value : now;
                var report = new Completion(
                    task.Occasion.Asset,
                    task.Job.Component,
                    action,
                    time,
                    task.Subject,
                    $"subscription {subscriber.Id}",
                    now
                );
                var counted = await completions.RecordAsync(
                    transaction,
                    task.Occasion,
                    report with
                    {
                        PlannedAction = task.Job.Action,
                    }
                );
                if (counted.Action != action)
                {
                    var note =
                        "Its action was not recorded, "
                        + $"because {counted.ReportedBy} had already reported {Names.Quote(counted.Action)}.";
                    recorded[^1] = await table.SaveAsync(after with { Note = note });
                }
            }
        }

        return recorded;
    }
}
