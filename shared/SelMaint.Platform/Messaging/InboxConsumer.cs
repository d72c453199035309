using System.Diagnostics;
using MassTransit;
using SelMaint.Platform.Observability;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>Hands a message to its handler, and lets the bus acknowledge it only after its commit.</summary>
internal sealed class InboxConsumer<TMessage>(string queue, IHandler<TMessage> handler, Store store)
    : IConsumer<TMessage>
    where TMessage : class
{
    public async Task Consume(ConsumeContext<TMessage> context)
    {
        var traceParent = context.ReceiveContext.TransportHeaders.Get<string>(Envelope.TraceHeader);
        using var activity = Telemetry.Continue($"process {queue}", ActivityKind.Consumer, traceParent);
        var id = context.ReceiveContext.GetMessageId()
            ?? throw new InvalidDataException("The message has no id, so SelMaint did not send it.");
        var incoming = new IncomingMessage<TMessage>(id.ToString(), context.Message, store);
        try
        {
            await handler.HandleAsync(incoming, context.CancellationToken);
            if (!incoming.IsCommitted)
            {
                await incoming.CommitAsync(_ => Task.CompletedTask);
            }
        }
        catch (Exception error)
        {
            activity?.SetStatus(ActivityStatusCode.Error, error.Message);
            throw;
        }
    }
}
