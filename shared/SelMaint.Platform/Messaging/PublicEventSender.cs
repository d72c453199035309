using System.Net.Mime;
using RabbitMQ.Client;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Publishes to the exchange that outside programs listen to. Events are written in the order of the calls, and wait
/// for their confirms together. MassTransit keeps the order only of sends that wait one by one.
/// </summary>
internal sealed class PublicEventSender(ServerSettings settings) : IAsyncDisposable
{
    private readonly SemaphoreSlim connecting = new(1);
    private IConnection? connection;
    private IChannel? channel;

    public async Task<IChannel> OpenAsync(CancellationToken cancellation)
    {
        await connecting.WaitAsync(cancellation);
        try
        {
            if (channel is not { IsOpen: true })
            {
                await CloseAsync();
                connection = await RabbitBroker
                    .FactoryFor(settings)
                    .CreateConnectionAsync("selmaint events", cancellation);
                var options = new CreateChannelOptions(
                    publisherConfirmationsEnabled: true,
                    publisherConfirmationTrackingEnabled: true,
                    outstandingPublisherConfirmationsRateLimiter: null
                );
                channel = await connection.CreateChannelAsync(options, cancellation);
                await RabbitBroker.DeclarePublicExchangeAsync(channel, cancellation);
            }

            return channel;
        }
        finally
        {
            connecting.Release();
        }
    }

    public static ValueTask PublishAsync(
        IChannel open,
        Envelope envelope,
        string? traceParent,
        CancellationToken cancellation
    )
    {
        var headers = new Dictionary<string, object?> { [Envelope.TypeHeader] = envelope.Type };
        if (traceParent is not null)
        {
            headers[Envelope.TraceHeader] = traceParent;
        }

        var properties = new BasicProperties
        {
            MessageId = envelope.Id,
            Type = envelope.Type,
            ContentType = MediaTypeNames.Application.Json,
            Persistent = true,
            Headers = headers,
        };
        return open.BasicPublishAsync(
            envelope.Queue,
            envelope.Type,
            mandatory: false,
            properties,
            envelope.Body,
            cancellation
        );
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        connecting.Dispose();
    }

    private async Task CloseAsync()
    {
        if (connection is { } old)
        {
            connection = null;
            await old.AbortAsync(TimeSpan.FromSeconds(1));
            await old.DisposeAsync();
        }
    }
}
