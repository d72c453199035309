using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Messaging;

namespace SelMaint.Dispatch.Events;

internal sealed class AlertsHandler(EventIntake intake, SchedulerSignal signal) : IHandler<AlertsAnnounced>
{
    public async Task HandleAsync(IncomingMessage<AlertsAnnounced> incoming, CancellationToken cancellation)
    {
        var events = incoming.Message.Events.Select(each => (PublicEvent?)each.Raised ?? each.Changed!);
        await incoming.CommitAsync(transaction => intake.AcceptAsync(transaction, events));
        signal.Set();
    }
}
