using System.Diagnostics;
using MQTTnet;
using MQTTnet.Protocol;

namespace SelMaint.Testing;

/// <summary>
/// Debian's mosquitto on loopback: one open port, and one that wants TLS, a client certificate and a password. It can
/// have two more for WebSockets, of which one wants TLS and the password.
/// </summary>
public sealed class Mosquitto : IAsyncDisposable
{
    public const string Username = "reader";

    private readonly ScratchFolder folder = new();
    private readonly HeldPort port = new();
    private readonly HeldPort tlsPort = new();
    private readonly HeldPort webPort = new();
    private readonly HeldPort secureWebPort = new();
    private Process? process;

    public int Port => port.Number;

    public int TlsPort => tlsPort.Number;

    public int WebSocketPort => webPort.Number;

    public int SecureWebSocketPort => secureWebPort.Number;

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public string Password { get; } = Guid.NewGuid().ToString("N");

    public LoopbackCertificate Certificate { get; } = LoopbackCertificate.Create();

    public LoopbackCertificate ClientCertificate { get; } = LoopbackCertificate.Create();

    public static async Task<Mosquitto> StartAsync(bool hasWebSockets = false)
    {
        var broker = new Mosquitto();
        await broker.ConfigureAsync(hasWebSockets);
        await broker.ResumeAsync();
        return broker;
    }

    /// <summary>Stops in good order, keeping its sessions and their queues.</summary>
    public async Task StopAsync()
    {
        using var ending = process;
        process = null;
        if (ending is { HasExited: false })
        {
            await Shell.SignalAsync(ending.Id, "TERM");
            await ending.WaitForExitAsync();
        }
    }

    /// <summary>Has a broker that is stopped start again with no sessions.</summary>
    public void ForgetSessions() => File.Delete(folder.PathOf("mosquitto.db"));

    public async Task ResumeAsync()
    {
        process = Shell.Start("/usr/sbin/mosquitto", ["-c", folder.PathOf("mosquitto.conf")]);
        while (
            await process.StandardError.ReadLineAsync() is var line
            && line?.EndsWith(" running", StringComparison.Ordinal) != true
        )
        {
            _ = line ?? throw new InvalidOperationException("mosquitto has ended.");
        }

        _ = process.StandardError.ReadToEndAsync();
    }

    public Task PublishAsync(string topic, object payload, bool retain = false) =>
        PublishAsync([(topic, $"{payload}")], retain);

    /// <summary>Returns once the broker has acknowledged them all.</summary>
    public async Task PublishAsync(IEnumerable<(string Topic, string Payload)> messages, bool retain = false)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", Port).Build());
        foreach (var (topic, payload) in messages)
        {
            await client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);
        }

        await client.DisconnectAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
        port.Dispose();
        tlsPort.Dispose();
        webPort.Dispose();
        secureWebPort.Dispose();
    }

    private async Task ConfigureAsync(bool hasWebSockets)
    {
        (
            await Shell.RunAsync("mosquitto_passwd", ["-c", "-b", folder.PathOf("passwords"), Username, Password])
        ).EnsureSuccess();
        var webSockets = $"""
            listener {WebSocketPort} 127.0.0.1
            protocol websockets
            socket_domain ipv4
            allow_anonymous true
            listener {SecureWebSocketPort} 127.0.0.1
            protocol websockets
            socket_domain ipv4
            password_file {folder.PathOf("passwords")}
            certfile {folder.PathOf("server.pem")}
            keyfile {folder.PathOf("server.key")}
            """;
        Write(
            "mosquitto.conf",
            $"""
            user {Environment.UserName}
            per_listener_settings true
            persistence true
            persistence_location {folder.Root}/
            max_queued_messages 100000
            set_tcp_nodelay true
            listener {Port} 127.0.0.1
            allow_anonymous true
            listener {TlsPort} 127.0.0.1
            password_file {folder.PathOf("passwords")}
            certfile {Write("server.pem", Certificate.Pem)}
            keyfile {Write("server.key", Certificate.KeyPem)}
            cafile {Write("client.pem", ClientCertificate.Pem)}
            require_certificate true
            {(hasWebSockets ? webSockets : "")}
            """
        );
    }

    private string Write(string name, string text) => folder.Write(name, $"{text}\n");
}
