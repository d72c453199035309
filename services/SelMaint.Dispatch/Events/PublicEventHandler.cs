using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Messaging;

namespace SelMaint.Dispatch.Events;

internal sealed class PublicEventHandler<TEvent>(EventIntake intake, SchedulerSignal signal) : IHandler<TEvent>
    where TEvent : PublicEvent
{
    public async Task HandleAsync(IncomingMessage<TEvent> incoming, CancellationToken cancellation)
    {
        await incoming.CommitAsync(transaction => intake.AcceptAsync(transaction, incoming.Message));
        signal.Set();
    }
}
