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
internal sealed class BusSender(IBus bus, PublicEventSender outside, ServiceCatalog services, SenderMark mark)
{
    private static readonly ContentType Json = new(MediaTypeNames.Application.Json);

    public bool KeepsOrder(string queue) => services.Bindings.Any(binding => binding.InOrder && binding.Queue == queue);

    /// <returns>For each public event, the wait for its confirm.</returns>
    public async Task<List<Task>> BeginAnnouncingAsync(List<Envelope> events, CancellationToken cancellation)
    {
        var channel = await outside.OpenAsync(cancellation);
        return events.ConvertAll(AnnounceAsync);

        async Task AnnounceAsync(Envelope envelope)
        {
            using var activity = Sending(envelope);
            await PublicEventSender.PublishAsync(channel, envelope, activity?.Id ?? envelope.TraceParent, cancellation);
        }
    }

    public async Task SendAsync(Envelope envelope, CancellationToken stopping)
    {
        using var activity = Sending(envelope);
        var traceParent = activity?.Id ?? envelope.TraceParent;

        // With the broker down a send blocks for good.
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Outbox.Lease);
        var endpoint = await bus.GetSendEndpoint(new Uri($"exchange:{envelope.Queue}")).WaitAsync(patience.Token);
        var sender = await mark.ForAsync(envelope.Queue);
        var sending = endpoint.Send(
            envelope,
            context =>
            {
                context.Serializer = new CopyBodySerializer(Json, new BytesMessageBody(envelope.Body));
                context.MessageId = Guid.Parse(envelope.Id);
                context.Headers.Set(Envelope.TypeHeader, envelope.Type);
                context.Headers.Set(Envelope.TraceHeader, traceParent);
                context.Headers.Set(SenderMark.Header, sender);
                if (context.TryGetPayload<RabbitMqSendContext>(out var rabbit))
                {
                    rabbit.RoutingKey = envelope.Type;
                    rabbit.BasicProperties.Type = envelope.Type;

                    // Otherwise a message for a queue that is missing would be confirmed and dropped.
                    rabbit.Mandatory = true;
                }
            },
            patience.Token
        );
        await sending.WaitAsync(patience.Token);
    }

    private static Activity? Sending(Envelope envelope) =>
        Telemetry.Continue($"send {envelope.Queue}", ActivityKind.Producer, envelope.TraceParent);
}
