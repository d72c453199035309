namespace SelMaint.Platform.Messaging;

public interface IHandler<TMessage>
{
    /// <summary>
    /// Handles a message that may arrive more than once and out of order. What must happen exactly once goes through
    /// <see cref="IncomingMessage{TMessage}.CommitAsync"/>. Throwing has the message retried, and in the end parked.
    /// </summary>
    Task HandleAsync(IncomingMessage<TMessage> incoming, CancellationToken cancellation);
}
