using System.Diagnostics;
using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Observability;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Puts a stored message on the bus as the plain JSON that it already is, and waits for the broker's confirm.
/// </summary>
internal sealed class BusSender(IBus bus, ServiceCatalog services)
{
    private static readonly ContentType Json = new(MediaTypeNames.Application.Json);

    public bool KeepsOrder(string queue) =>
        queue == Envelope.PublicExchange || services.Bindings.Any(binding => binding.InOrder && binding.Queue == queue);

    public async Task SendAsync(Envelope envelope, CancellationToken stopping)
    {
        using var activity = Telemetry.Continue($"send {envelope.Queue}", ActivityKind.Producer, envelope.TraceParent);
        var traceParent = activity?.Id ?? envelope.TraceParent;

        // With the broker down a send blocks for good.
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Outbox.Lease);
        var isPublic = envelope.Queue == Envelope.PublicExchange;
        var endpoint = await bus.GetSendEndpoint(new Uri($"exchange:{envelope.Queue}{(isPublic ? "?type=topic" : "")}"))
            .WaitAsync(patience.Token);
        var sending = endpoint.Send(
            envelope,
            context =>
            {
                context.Serializer = new CopyBodySerializer(Json, new BytesMessageBody(envelope.Body));
                context.MessageId = Guid.Parse(envelope.Id);
                context.Headers.Set(Envelope.TypeHeader, envelope.Type);
                context.Headers.Set(Envelope.TraceHeader, traceParent);
                if (context.TryGetPayload<RabbitMqSendContext>(out var rabbit))
                {
                    rabbit.RoutingKey = envelope.Type;
                    rabbit.BasicProperties.Type = envelope.Type;

                    // Otherwise a message for a queue that is missing would be confirmed and dropped.
                    rabbit.Mandatory = !isPublic;
                }
            },
            patience.Token
        );
        await sending.WaitAsync(patience.Token);
    }
}
