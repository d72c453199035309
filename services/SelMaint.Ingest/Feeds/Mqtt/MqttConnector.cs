using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Mqtt;

/// <summary>Connects to an MQTT broker over TCP or WebSocket, and words its refusals.</summary>
/// <param name="isTrial">Whether to leave no session on the broker, and the feed's own alone.</param>
internal sealed class MqttConnector(MqttSettings settings, OutboundGuard guard, bool isTrial = false) : IDisposable
{
    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SessionExpiry = TimeSpan.FromDays(30);

    private readonly BrokerTls tls = new(settings);

    /// <summary>Whether the broker still had the session, when it was last connected to.</summary>
    public bool IsSessionPresent { get; private set; }

    public static async Task SubscribeAsync(IMqttClient client, string filter, CancellationToken stopping)
    {
        var answer = await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, stopping);
        if (answer.Items.Single().ResultCode is var granted and not MqttClientSubscribeResultCode.GrantedQoS1)
        {
            throw new FeedException($"The broker did not grant {Names.Quote(filter)} at QoS 1: {granted}.");
        }
    }

    /// <param name="listen">Attaches the handlers, since messages follow the connection at once.</param>
    public Task<IMqttClient> ConnectAsync(Action<IMqttClient> listen, CancellationToken stopping) =>
        settings.ConnectAsync(
            guard,
            settings.UsesTls() ? 8883 : 1883,
            address => ConnectAsync(address, listen, stopping),
            stopping
        );

    public void Dispose() => tls.Dispose();

    private async Task<IMqttClient> ConnectAsync(
        IPEndPoint address,
        Action<IMqttClient> listen,
        CancellationToken stopping
    )
    {
        var client = new MqttClientFactory().CreateMqttClient();
        var webSocket = settings.UsesWebSocket() ? new WebSocketTransport(settings.Url, tls) : null;
        listen(client);
        try
        {
            using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            waiting.CancelAfter(BrokerTimeout);
            var answer = await client.ConnectAsync(Options(address, webSocket), waiting.Token);
            IsSessionPresent = answer.IsSessionPresent;
            return answer.ResultCode switch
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
            if ((tls.Refusal ?? webSocket?.Refusal) is { } refusal)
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

    private MqttClientOptions Options(IPEndPoint address, WebSocketTransport? webSocket)
    {
        var options = new MqttClientOptionsBuilder()
            .WithEndPoint(address)
            .WithClientId(isTrial ? $"{settings.ClientId}t" : settings.ClientId)
            .WithCleanSession(isTrial)
            .WithKeepAlivePeriod(BrokerTimeout)
            .WithTimeout(BrokerTimeout)
            .WithProtocolVersion(MqttProtocolVersion.V311);
        if (settings.Version == MqttSettings.Version5)
        {
            options
                .WithProtocolVersion(MqttProtocolVersion.V500)
                .WithSessionExpiryInterval(isTrial ? 0 : (uint)SessionExpiry.TotalSeconds)
                .WithReceiveMaximum(ReceiveBuffer<object>.Window);
        }

        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, settings.Password);
        }

        if (webSocket is not null)
        {
            options.WithStreamProvider(webSocket);
        }
        else if (settings.UsesTls())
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
}
