using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Storage;
using SelMaint.Tables.Facts;
using Deliveries = SelMaint.Ingest.Feeds.Brokers.ReceiveBuffer<MQTTnet.MqttApplicationMessageReceivedEventArgs>;

namespace SelMaint.Ingest.Feeds.Mqtt;

/// <summary>
/// One connection to a persistent session at QoS 1. The broker keeps each message until it is acknowledged, which
/// follows its commit.
/// </summary>
internal sealed class MqttSession(MqttSettings settings, FeedRun run) : IDisposable
{
    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SessionExpiry = TimeSpan.FromDays(30);

    private readonly Deliveries buffer = new(run.Memory.FeedBuffers);
    private readonly ArrivalTimes arrivals = new(run);

    public async Task ReadAsync(CancellationToken stopping)
    {
        await arrivals.LoadAsync();
        using var tls = new BrokerTls(settings);
        var usualPort = settings.UsesTls() ? 8883 : 1883;
        using var client = await settings.ConnectAsync(
            run.Guard,
            usualPort,
            address => ConnectAsync(address, tls, stopping),
            stopping
        );
        await SubscribeAsync(client, stopping);
        run.Connected();
        while (true)
        {
            var batch = await buffer.TakeAsync(stopping);
            using var memory = await run.ReserveAsync(batch.Sum(each => each.Message.Payload.Length), stopping);
            var reader = settings.Payloads(run.Clock.GetUtcNow());
            var messages = batch.ConvertAll(each => reader.Read(each.Message));
            await arrivals.RememberAsync(messages.Zip(batch, (read, each) => (read, each.Receipt.PacketIdentifier)));
            await run.StoreAsync(messages, settings, stopping);
            foreach (var (_, receipt) in batch.TakeWhile(_ => client.IsConnected))
            {
                await receipt.AcknowledgeAsync(stopping);
            }
        }
    }

    public void Dispose() => buffer.Dispose();

    private async Task<IMqttClient> ConnectAsync(IPEndPoint address, BrokerTls tls, CancellationToken stopping)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += OnReceivedAsync;
        client.DisconnectedAsync += OnDisconnectedAsync;
        try
        {
            using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            waiting.CancelAfter(BrokerTimeout);
            return (await client.ConnectAsync(Options(address, tls), waiting.Token)).ResultCode switch
            {
                MqttClientConnectResultCode.Success => client,
                MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword =>
                    throw new FeedException("The broker refused the username and password."),
                var code => throw new FeedException($"The broker refused the connection: {code}."),
            };
        }
        catch (Exception error)
        {
            client.Dispose();
            if (tls.Refusal is { } refusal)
            {
                throw new FeedException(refusal);
            }

            if (error is MQTTnet.Adapter.MqttConnectingFailedException && !stopping.IsCancellationRequested)
            {
                throw new FeedException(
                    $"The broker did not accept MQTT {settings.Version} "
                        + $"({error.GetBaseException().Message.TrimEnd('.')}). "
                        + "Check the version, and whether this port needs TLS or a client certificate."
                );
            }

            throw;
        }
    }

    private MqttClientOptions Options(IPEndPoint address, BrokerTls tls)
    {
        var options = new MqttClientOptionsBuilder()
            .WithEndPoint(address)
            .WithClientId(settings.ClientId)
            .WithCleanSession(false)
            .WithKeepAlivePeriod(BrokerTimeout)
            .WithTimeout(BrokerTimeout)
            .WithProtocolVersion(MqttProtocolVersion.V311);
        if (settings.Version == MqttSettings.Version5)
        {
            options
                .WithProtocolVersion(MqttProtocolVersion.V500)
                .WithSessionExpiryInterval((uint)SessionExpiry.TotalSeconds)
                .WithReceiveMaximum(Deliveries.Window);
        }

        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, settings.Password);
        }

        if (settings.UsesTls())
        {
            options.WithTlsOptions(secure =>
                secure
                    .UseTls()
                    .WithTargetHost(settings.Url.IdnHost)
                    .WithRevocationMode(X509RevocationMode.NoCheck)
                    .WithClientCertificates(tls.Own)
                    .WithCertificateValidationHandler(server =>
                        tls.Trusts(server.Certificate, server.Chain, server.SslPolicyErrors)
                    )
            );
        }

        return options.Build();
    }

    // The session outlives a change of settings, so the filters that it may hold are written down before it is given
    // them.
    private async Task SubscribeAsync(IMqttClient client, CancellationToken stopping)
    {
        var wanted = settings.Topics.Select(topic => NamePattern.ForTopics(topic).Filter).ToList();
        var noted = await run.WriteAsync(read =>
            read.FirstOrDefaultAsync<string>("SELECT subscribed FROM ingest_feeds WHERE id = @Id", new { run.Id })
        );
        var stale = Stored.Parse<string[]>(noted ?? "[]").Except(wanted).ToList();
        await NoteAsync([.. wanted, .. stale]);
        foreach (var filter in wanted)
        {
            var granted = (await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, stopping))
                .Items.Single()
                .ResultCode;
            if (granted != MqttClientSubscribeResultCode.GrantedQoS1)
            {
                throw new FeedException($"The broker did not grant {Names.Quote(filter)} at QoS 1: {granted}.");
            }
        }

        foreach (var filter in stale)
        {
            await client.UnsubscribeAsync(filter, stopping);
        }

        await NoteAsync(wanted);

        Task NoteAsync(List<string> filters) =>
            run.WriteAsync(write =>
                write.ExecuteAsync(
                    "UPDATE ingest_feeds SET subscribed = @filters WHERE id = @Id",
                    new { run.Id, filters = Stored.Json(filters) }
                )
            );
    }

    private Task OnReceivedAsync(MqttApplicationMessageReceivedEventArgs received)
    {
        received.AutoAcknowledge = false;
        var message = received.ApplicationMessage;
        buffer.Add(
            arrivals.Stamp(
                message.Topic,
                message.Payload.ToArray(),
                message.Retain,
                received.PacketIdentifier,
                message.Dup
            ),
            received
        );
        return Task.CompletedTask;
    }

    private Task OnDisconnectedAsync(MqttClientDisconnectedEventArgs ended)
    {
        if (ended.ClientWasConnected)
        {
            buffer.End(
                ended.Reason == MqttClientDisconnectReason.SessionTakenOver
                    ? "Another client has connected with this feed's clientId."
                    : "The connection to the broker was lost."
            );
        }

        return Task.CompletedTask;
    }
}
