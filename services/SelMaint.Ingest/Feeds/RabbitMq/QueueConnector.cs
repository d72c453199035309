using System.Net;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.RabbitMq;

/// <summary>Connects to RabbitMQ, finds or declares the feed's queue, and words the broker's refusals.</summary>
internal sealed class QueueConnector(string feed, RabbitMqSettings settings, OutboundGuard guard)
{
    // RabbitMQ 4 drops a message after 20 redeliveries unless told otherwise, and 3 does not know -1 for no limit.
    private const int DeliveryLimit = int.MaxValue;

    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(15);

    public static string Ended(ShutdownEventArgs reason) => $"The connection to the broker ended: {reason.ReplyText}.";

    public async Task UseAsync(Func<IConnection, Task> use, CancellationToken stopping)
    {
        using var tls = new BrokerTls(settings);
        try
        {
            await using var connection = await settings.ConnectAsync(
                guard,
                settings.UsesTls() ? 5671 : 5672,
                address => ConnectAsync(address, tls, stopping),
                stopping
            );
            await use(connection);
        }
        catch (Exception error) when (Explain(error, tls) is { } cause)
        {
            throw new FeedException(cause);
        }
    }

    /// <summary>How many messages wait in the queue, or null if there is no such queue.</summary>
    public async Task<uint?> CountAsync(IConnection connection, CancellationToken stopping)
    {
        try
        {
            // Asking for a queue that does not exist costs the channel.
            await using var asking = await connection.CreateChannelAsync(cancellationToken: stopping);
            return (await asking.QueueDeclarePassiveAsync(settings.Queue, stopping)).MessageCount;
        }
        catch (OperationInterruptedException refused) when (refused.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return null;
        }
    }

    /// <summary>A queue that exists is taken as it is, whatever its type.</summary>
    public async Task EnsureQueueAsync(IConnection connection, CancellationToken stopping)
    {
        if (await CountAsync(connection, stopping) is null)
        {
            await using var declaring = await connection.CreateChannelAsync(cancellationToken: stopping);
            await declaring.QueueDeclareAsync(
                settings.Queue,
                durable: true,
                exclusive: false,
                autoDelete: false,
                new Dictionary<string, object?> { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = DeliveryLimit },
                cancellationToken: stopping
            );
        }
    }

    private static string? Explain(Exception error, BrokerTls tls) =>
        tls.Refusal
        ?? error.GetBaseException() switch
        {
            AuthenticationFailureException => "The broker refused the username and password.",
            OperationInterruptedException { ShutdownReason: { } reason } => Ended(reason),
            _ => null,
        };

    private Task<IConnection> ConnectAsync(IPEndPoint address, BrokerTls tls, CancellationToken stopping) =>
        new ConnectionFactory
        {
            HostName = address.Address.ToString(),
            Port = address.Port,
            VirtualHost = settings.VirtualHost(),
            UserName = settings.Username!,
            Password = settings.Password!,
            Ssl = new SslOption(settings.Url.IdnHost, enabled: settings.UsesTls())
            {
                Certs = tls.Own,
                CertificateValidationCallback = (_, certificate, chain, errors) =>
                    tls.Trusts(certificate, chain, errors),
            },
            RequestedHeartbeat = BrokerTimeout,
            RequestedConnectionTimeout = BrokerTimeout,

            // The client's own recovery would reconnect without the guard's look at the address.
            AutomaticRecoveryEnabled = false,
        }.CreateConnectionAsync($"selmaint feed {feed}", stopping);
}
