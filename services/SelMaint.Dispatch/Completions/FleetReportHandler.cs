using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Completions;

/// <summary>Follows what the fleet knows that bears on the work to be done.</summary>
internal sealed class FleetReportHandler(WorkRecorder recorder, SchedulerSignal signal)
    : IHandler<MaintenanceChanged>,
        IHandler<RetirementChanged>
{
    public Task HandleAsync(IncomingMessage<MaintenanceChanged> incoming, CancellationToken cancellation) =>
        CommitAsync(incoming, incoming.Message.Asset, recorder.FollowAsync);

    public Task HandleAsync(IncomingMessage<RetirementChanged> incoming, CancellationToken cancellation) =>
        CommitAsync(incoming, incoming.Message.Asset, recorder.FollowAsync);

    private async Task CommitAsync<T>(IncomingMessage<T> incoming, string asset, Func<Transaction, T, Task> follow)
    {
        await incoming.CommitAsync(async transaction =>
        {
            await transaction.LockAssetAsync(asset);
            await follow(transaction, incoming.Message);
        });
        signal.Set();
    }
}
