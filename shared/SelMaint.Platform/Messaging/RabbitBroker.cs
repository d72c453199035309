using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Watches RabbitMQ over a connection of its own. It declares every service's queue, so that a consumer that has never
/// started misses nothing, and has messages sent again if the broker turns out to have lost them.
/// </summary>
internal sealed partial class RabbitBroker(
    ServerSettings settings,
    ServiceCatalog services,
    Store store,
    Backlog backlog,
    OwnQueues queues,
    TimeProvider clock,
    ILogger<RabbitBroker> log
) : BackgroundService, IBroker
{
    // The client's default of a minute would hide a dead connection for longer than that.
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PresumedLostAfter = TimeSpan.FromSeconds(30);

    // Asking after every queue each second would keep an idle broker busy.
    private const int ChecksPerLookAtQueues = 3;

    private static readonly CreateChannelOptions Confirming = new(
        publisherConfirmationsEnabled: true,
        publisherConfirmationTrackingEnabled: true
    );

    private volatile IChannel? channel;

    public bool IsUp => channel is { IsOpen: true };

    public static ConnectionFactory FactoryFor(ServerSettings settings) =>
        new()
        {
            Uri = settings.Cluster!.RabbitMq,
            RequestedHeartbeat = Heartbeat,
            RequestedConnectionTimeout = Heartbeat,
            AutomaticRecoveryEnabled = false,
        };

    public static Task DeclarePublicExchangeAsync(IChannel open, CancellationToken cancellation) =>
        open.ExchangeDeclareAsync(
            Envelope.PublicExchange,
            ExchangeType.Topic,
            durable: true,
            cancellationToken: cancellation
        );

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var factory = FactoryFor(settings);
        string? lastCause = null;
        while (true)
        {
            try
            {
                await using var connection = await factory.CreateConnectionAsync("selmaint watch", stoppingToken);
                await using var opened = await connection.CreateChannelAsync(Confirming, stoppingToken);
                await DeclareAsync(opened, stoppingToken);
                channel = opened;
                lastCause = null;
                for (var checks = 1; opened.IsOpen; checks++)
                {
                    await Task.Delay(CheckPeriod, stoppingToken);
                    await RecoverLostAsync(opened, stoppingToken);
                    if (checks % ChecksPerLookAtQueues == 0)
                    {
                        await queues.LookAsync(opened, stoppingToken);
                    }
                }
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                var cause = (error is BrokerUnreachableException ? error.GetBaseException() : error).Message;
                if (cause != lastCause)
                {
                    lastCause = cause;
                    LogWaiting(cause);
                }
            }

            await Task.Delay(CheckPeriod, stoppingToken);
        }
    }

    private async Task DeclareAsync(IChannel opened, CancellationToken stopping)
    {
        await DeclarePublicExchangeAsync(opened, stopping);
        foreach (var binding in services.Bindings)
        {
            // The same exchange, queue and binding as the consumer's own endpoint declares.
            var queue = binding.Queue;
            var arguments = new Dictionary<string, object?> { ["x-queue-type"] = "quorum" };
            if (binding.InOrder)
            {
                arguments["x-single-active-consumer"] = true;
            }

            await opened.ExchangeDeclareAsync(queue, ExchangeType.Fanout, durable: true, cancellationToken: stopping);
            await opened.QueueDeclareAsync(
                queue,
                durable: true,
                exclusive: false,
                autoDelete: false,
                arguments,
                cancellationToken: stopping
            );
            await opened.QueueBindAsync(queue, queue, "", cancellationToken: stopping);
        }
    }

    // Sent long ago, not handled, and yet the queue is empty. If a slow consumer merely still holds it, a second copy
    // does no harm.
    private async Task RecoverLostAsync(IChannel opened, CancellationToken stopping)
    {
        var longAgo = (clock.GetUtcNow() - PresumedLostAfter).UtcTicks;
        foreach (var queue in backlog.Queues.Where(queue => queue.OldestSentAt < longAgo))
        {
            try
            {
                var isEmpty = await opened.MessageCountAsync(queue.Name, stopping) == 0;
                var count = isEmpty ? await MessageTable.ResendAsync(store, queue.Name, longAgo) : 0;
                if (count > 0)
                {
                    LogResending(count, queue.Name);
                }
            }
            catch (UnavailableException)
            {
                return;
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for RabbitMQ: {Cause}")]
    private partial void LogWaiting(string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Sending {Count} unhandled messages to {Queue} again, since the broker does not hold them"
    )]
    private partial void LogResending(int count, string queue);
}
