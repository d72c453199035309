using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// A service's queue for one type of message. Every process knows all of them, whichever services it runs.
/// </summary>
public abstract record QueueBinding(string Queue, Type MessageType, Type HandlerType)
{
    /// <summary>How many messages one process handles at once.</summary>
    public int Concurrency { get; init; } = 4;

    /// <summary>
    /// Sends in commit order and lets one process at a time consume. Retries and crashes still reorder,
    /// so handlers must be right in any order; this only makes the common case orderly.
    /// </summary>
    public bool InOrder { get; init; }

    public static QueueBinding Of<TMessage, THandler>(string queue)
        where TMessage : class
        where THandler : class, IHandler<TMessage> => new TypedBinding<TMessage, THandler>(queue);

    internal abstract void Connect(IReceiveEndpointConfigurator endpoint, IServiceProvider services);

    private sealed record TypedBinding<TMessage, THandler>(string Queue)
        : QueueBinding(Queue, typeof(TMessage), typeof(THandler))
        where TMessage : class
        where THandler : class, IHandler<TMessage>
    {
        internal override void Connect(IReceiveEndpointConfigurator endpoint, IServiceProvider services) =>
            endpoint.Consumer(() =>
                new InboxConsumer<TMessage>(
                    Queue,
                    services.GetRequiredService<THandler>(),
                    services.GetRequiredService<Storage.Store>()
                )
            );
    }
}
