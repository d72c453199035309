using System.Net;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Running;

namespace SelMaint.Ingest.Feeds.RabbitMq;

/// <summary>
/// One connection to a queue. One acknowledgement covers a batch, after its commit; the broker requeues the rest when
/// it ends.
/// </summary>
internal sealed class QueueSession(RabbitMqSettings settings, FeedRun run) : IDisposable
{
    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(15);

    private readonly ReceiveBuffer<ulong> buffer = new(run.Memory.FeedBuffers);

    public async Task ReadAsync(CancellationToken stopping)
    {
        using var tls = new BrokerTls(settings);
        try
        {
            var port = settings.UsesTls() ? 5671 : 5672;
            await using var connection = await settings.ConnectAsync(
                run.Guard,
                port,
                address => ConnectAsync(address, tls, stopping),
                stopping
            );
            await EnsureQueueAsync(connection, stopping);
            await using var channel = await connection.CreateChannelAsync(cancellationToken: stopping);
            await ConsumeAsync(channel, stopping);
        }
        catch (Exception error) when (Explain(error, tls) is { } cause)
        {
            throw new FeedException(cause);
        }
    }

    public void Dispose() => buffer.Dispose();

    private static string? Explain(Exception error, BrokerTls tls) =>
        tls.Refusal
        ?? error.GetBaseException() switch
        {
            AuthenticationFailureException => "The broker refused the username and password.",
            OperationInterruptedException { ShutdownReason: { } reason } => Ended(reason),
            _ => null,
        };

    private static string Ended(ShutdownEventArgs reason) => $"The connection to the broker ended: {reason.ReplyText}.";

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
        }.CreateConnectionAsync($"selmaint feed {run.Id}", stopping);

    // A queue that exists is taken as it is, whatever its type. Asking for one that does not costs the channel.
    private async Task EnsureQueueAsync(IConnection connection, CancellationToken stopping)
    {
        try
        {
            await using var asking = await connection.CreateChannelAsync(cancellationToken: stopping);
            await asking.QueueDeclarePassiveAsync(settings.Queue, stopping);
        }
        catch (OperationInterruptedException refused) when (refused.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            await using var declaring = await connection.CreateChannelAsync(cancellationToken: stopping);
            var arguments = new Dictionary<string, object?> { ["x-queue-type"] = "quorum" };
            await declaring.QueueDeclareAsync(
                settings.Queue,
                durable: true,
                exclusive: false,
                autoDelete: false,
                arguments,
                cancellationToken: stopping
            );
        }
    }

    private async Task ConsumeAsync(IChannel channel, CancellationToken stopping)
    {
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            buffer.Add(
                new FeedMessage(delivery.RoutingKey, delivery.Body.ToArray(), run.Clock.GetUtcNow()),
                delivery.DeliveryTag
            );
            return Task.CompletedTask;
        };
        consumer.UnregisteredAsync += (_, _) =>
        {
            buffer.End(
                channel.CloseReason is { } reason
                    ? Ended(reason)
                    : "The broker stopped delivering: the queue was deleted or has moved."
            );
            return Task.CompletedTask;
        };
        await channel.BasicQosAsync(0, ReceiveBuffer<ulong>.Window, global: false, stopping);
        await channel.BasicConsumeAsync(settings.Queue, autoAck: false, consumer, stopping);
        run.Connected();
        while (true)
        {
            var batch = await buffer.TakeAsync(stopping);
            using var memory = await run.ReserveAsync(batch.Sum(each => each.Message.Payload.Length), stopping);
            var reader = settings.Payloads(run.Clock.GetUtcNow());
            await run.StoreAsync(batch.ConvertAll(each => reader.Read(each.Message)), settings, stopping);
            await channel.BasicAckAsync(batch[^1].Receipt, multiple: true, stopping);
        }
    }
}
