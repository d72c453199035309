using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Systems;
using SelMaint.Domain.Work;

namespace SelMaint.Dispatch.Orders;

/// <summary>
/// Brings a work-order system in line with the work that is wanted for one asset. It does not replay events: it writes
/// down what it intends, looks at what is there, sends the difference, and looks again. So it can be stopped at any
/// point and run any number of times, and a lost reply is only something that the next look finds out.
/// </summary>
internal sealed class Reconciler(OrderSystems systems, TaskObserver observer, TimeProvider clock)
{
    /// <summary>
    /// How long a request that got no answer may still be at work. Odoo's own limit on a request is two minutes.
    /// </summary>
    public static readonly TimeSpan Doubt = TimeSpan.FromMinutes(3);

    public async Task<DeliveryOutcome> ReconcileAsync(
        Subscriber subscriber,
        Lease lease,
        CancellationToken cancellation
    )
    {
        var run = new Run(
            subscriber,
            lease,
            await systems.OpenAsync(subscriber, lease.KeepAsync, cancellation),
            observer,
            clock
        );
        var (tasks, _, ready, waiting) = await run.WriteAsync(changes => changes.ReviseAsync());
        var report = new List<string>();
        if (tasks.Exists(task => task.NeedsSending))
        {
            var seen = await run.LookAsync(tasks.FindAll(task => task.IsLive));
            if (seen.Exists(task => task.Status == WorkStatus.Unsent && clock.GetUtcNow() - task.SentAt < Doubt))
            {
                throw new DeliveryFailedException(
                    "An earlier request got no answer and may still take effect. "
                        + $"It is repeated if it has not after {Doubt.TotalMinutes} minutes."
                );
            }

            // What is called off goes first, so that a component never has two open tasks.
            var toSend = seen.Where(task => task.NeedsSending).OrderBy(task => task.IsWanted);
            foreach (var trigger in toSend.Select(task => task.Trigger).DistinctBy(each => each.Id))
            {
                report.AddRange(await run.SendAsync(trigger));
            }
        }

        if (ready.Find(request => request.Subject == lease.Delivery.Subject) is { Notice: { } notice } noticed)
        {
            await run.System.NotifyAsync(new OrderNotice(noticed.Trigger, notice));
            report.Add("Sent a notice that there is no plan.");
        }

        if (waiting.Count > 0)
        {
            report.Add("Waiting to see whether later history follows.");
        }

        return new DeliveryOutcome(
            report.Count == 0 ? "Nothing needed changing." : string.Join(' ', report),
            waiting.Min(request => (DateTimeOffset?)request.NotBefore)
        );
    }

    private sealed class Run(
        Subscriber subscriber,
        Lease lease,
        IOrderSystem system,
        TaskObserver observer,
        TimeProvider clock
    )
    {
        public IOrderSystem System => system;

        public Task<T> WriteAsync<T>(Func<TaskChanges, Task<T>> decide) =>
            lease.WriteAsync(transaction =>
                decide(new TaskChanges(transaction, subscriber, lease.Delivery.Asset, clock.GetUtcNow()))
            );

        public async Task<List<WorkTask>> LookAsync(List<WorkTask> tasks)
        {
            var externalTasks = await system.LookAsync(tasks);
            return await lease.WriteAsync(transaction =>
                observer.RecordAsync(transaction, subscriber, tasks, externalTasks, holdsLane: true)
            );
        }

        public async Task<IEnumerable<string>> SendAsync(WorkTrigger trigger)
        {
            var change = await WriteAsync(changes => changes.PrepareAsync(trigger));
            if (change.Tasks.Count == 0)
            {
                return [];
            }

            try
            {
                await system.ApplyAsync(change);
            }
            catch (DeliveryFailedException failure) when (!failure.IsInDoubt)
            {
                await AmendAsync(change.Create, task => task with { SentAt = null });
                throw;
            }

            await AmendAsync(change.Update, task => task with { IsStale = false });
            if ((await LookAsync(change.Tasks)).Find(task => task.NeedsSending) is { } ignored)
            {
                throw new DeliveryFailedException(
                    $"The change was accepted, but the task {ignored.Reference} does not show it."
                );
            }

            (string Verb, int Count)[] counts =
            [
                ("Created", change.Create.Count),
                ("Updated", change.Update.Count),
                ("Cancelled", change.Cancel.Count),
            ];
            return counts
                .Where(each => each.Count > 0)
                .Select(each => $"{each.Verb} {each.Count} {(each.Count == 1 ? "task" : "tasks")}.");
        }

        private Task AmendAsync(List<WorkTask> tasks, Func<WorkTask, WorkTask> amend) =>
            tasks.Count == 0
                ? Task.CompletedTask
                : lease.WriteAsync(transaction =>
                    new TaskChanges(transaction, subscriber, lease.Delivery.Asset, clock.GetUtcNow()).AmendAsync(
                        tasks,
                        amend
                    )
                );
    }
}
