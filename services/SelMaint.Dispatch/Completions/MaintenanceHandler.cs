using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Messaging;

namespace SelMaint.Dispatch.Completions;

internal sealed class MaintenanceHandler(WorkRecorder recorder, SchedulerSignal signal) : IHandler<MaintenanceChanged>
{
    public async Task HandleAsync(IncomingMessage<MaintenanceChanged> incoming, CancellationToken cancellation)
    {
        await incoming.CommitAsync(async transaction =>
        {
            await transaction.LockAssetAsync(incoming.Message.Asset);
            await recorder.FollowAsync(transaction, incoming.Message);
        });
        signal.Set();
    }
}
