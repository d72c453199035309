using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Messaging;

namespace SelMaint.Dispatch.Events;

internal sealed class PublicEventHandler<TEvent>(EventIntake intake, Doorbell doorbell) : IHandler<TEvent>
    where TEvent : PublicEvent
{
    public async Task HandleAsync(Delivery<TEvent> delivery, CancellationToken cancellation)
    {
        await delivery.CommitAsync(transaction => intake.AcceptAsync(transaction, delivery.Message));
        doorbell.Ring();
    }
}
