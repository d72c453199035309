using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;
using SelMaint.Ingest.Feeds.Brokers;

namespace SelMaint.Ingest.Feeds.Mqtt;

/// <summary>
/// Carries MQTT over a WebSocket to the address that the guard has allowed. The client's own would look the name up
/// again, and follow proxies and redirects.
/// </summary>
internal sealed class WebSocketTransport(Uri url, BrokerTls tls) : IMqttClientStreamProvider
{
    /// <summary>Why the server did not open a WebSocket, if it was reached and did not.</summary>
    public string? Refusal { get; private set; }

    public async Task<Stream> ConnectAsync(EndPoint address, CancellationToken cancellationToken)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        socket.Options.AddSubProtocol("mqtt");
        try
        {
            using var invoker = new HttpMessageInvoker(HandlerFor(address));
            await socket.ConnectAsync(url, invoker, cancellationToken);
            return WebSocketStream.Create(socket, WebSocketMessageType.Binary, ownsWebSocket: true);
        }
        catch (Exception error)
        {
            var wasReached = error is WebSocketException && !IsUnreachable(error);
            var answer = socket.HttpStatusCode == 0 ? "" : $" (it answered {(int)socket.HttpStatusCode})";
            Refusal = wasReached
                ? $"The server opened no WebSocket{answer}. Check the port, whether it needs wss://, "
                    + "and the path, which is often /mqtt."
                : null;
            socket.Dispose();
            throw;
        }
    }

    private static bool IsUnreachable(Exception error) =>
        error.InnerException is HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError };

    private static async ValueTask<Stream> OpenAsync(EndPoint address, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(address, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private SocketsHttpHandler HandlerFor(EndPoint address) =>
        new()
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ConnectCallback = (_, cancellation) => OpenAsync(address, cancellation),
            SslOptions =
            {
                ClientCertificates = tls.Own,
                CertificateRevocationCheckMode = X509RevocationMode.NoCheck,
                RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
                    tls.Trusts(certificate, chain, errors),
            },
        };
}
