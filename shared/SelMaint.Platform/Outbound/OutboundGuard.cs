using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Outbound;

/// <summary>
/// The one way to reach a host that a user has configured. The addresses that a name resolves to are checked for each
/// connection, and the connection goes to those very addresses, so a name that changes its answer gains nothing.
/// </summary>
public sealed class OutboundGuard
{
    private const int MaxUrlLength = 2_000;

    // Short enough that a host which has moved is looked up again.
    private static readonly TimeSpan ConnectionLifetime = TimeSpan.FromMinutes(2);

    private readonly AllowedHosts allowed;
    private readonly Func<string, CancellationToken, Task<IPAddress[]>> lookUp;

    public OutboundGuard(ServerSettings settings)
        : this(settings.AllowedHosts, Dns.GetHostAddressesAsync) { }

    internal OutboundGuard(AllowedHosts allowed, Func<string, CancellationToken, Task<IPAddress[]>> lookUp)
    {
        this.allowed = allowed;
        this.lookUp = lookUp;
    }

    /// <summary>
    /// Why a call through <see cref="CreateClient"/> failed, in words for an operator and without the URL, which may
    /// hold a token.
    /// </summary>
    public static string Explain(Exception error) =>
        error switch
        {
            OperationCanceledException => "No answer came in time.",
            HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } =>
                "The answer is larger than SelMaint accepts.",
            HttpRequestException { HttpRequestError: HttpRequestError.ResponseEnded } =>
                "The connection ended before the answer came.",
            _ when error.GetBaseException() is BlockedHostException blocked => blocked.Message,
            _ => $"The connection failed: {error.GetBaseException().Message.TrimEnd('.')}.",
        };

    /// <summary>
    /// Checks an http or https URL when it is configured, as far as that can be done without a look-up.
    /// </summary>
    /// <param name="fault">What is wrong. It does not repeat the URL.</param>
    public bool TryReadUrl(string text, [NotNullWhen(true)] out Uri? url, [NotNullWhen(false)] out string? fault)
    {
        url = null;
        fault =
            text.Length > MaxUrlLength ? $"must be at most {MaxUrlLength} characters long"
            : !Uri.TryCreate(text.Trim(), UriKind.Absolute, out url) || url.Scheme is not ("http" or "https")
                ? "must look like https://host/path"
            : url.UserInfo.Length > 0 ? "must not hold a user name or password"
            : FaultInHost(url.IdnHost);
        return fault is null;
    }

    /// <summary>
    /// Why no connection to this host could be allowed, if that is plain without a look-up; otherwise null.
    /// </summary>
    public string? FaultInHost(string host) =>
        (host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback : Literal(host))
            is { } address
            ? Refusal(host, address)
            : null;

    /// <summary>The host's addresses that may be reached. Connect to these, never to the name.</summary>
    /// <exception cref="BlockedHostException">There are none.</exception>
    /// <exception cref="SocketException">The name is unknown.</exception>
    public async Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellation)
    {
        var found = Literal(host) is { } address ? [address] : await lookUp(host, cancellation);
        return Array.FindAll(found, each => Refusal(host, each) is null) is { Length: > 0 } reachable ? reachable
            : found.Length > 0 ? throw new BlockedHostException($"{Refusal(host, found[0])}.")
            : throw new SocketException((int)SocketError.HostNotFound);
    }

    /// <summary>
    /// A client that follows no redirects, uses no proxy and keeps no cookies. Keep it, and share it between calls.
    /// </summary>
    /// <param name="timeout">For a whole call, the answer's body included unless the caller asks to stream it.</param>
    /// <param name="maxResponseBytes">Counted after decompression.</param>
    public HttpClient CreateClient(TimeSpan timeout, int maxResponseBytes)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            AutomaticDecompression = DecompressionMethods.All,
            ConnectTimeout = timeout,
            PooledConnectionLifetime = ConnectionLifetime,
            ConnectCallback = ConnectAsync,
        };
        var client = new HttpClient(handler) { Timeout = timeout, MaxResponseContentBufferSize = maxResponseBytes };
        client.DefaultRequestHeaders.UserAgent.Add(
            new("SelMaint", typeof(OutboundGuard).Assembly.GetName().Version!.ToString(3))
        );
        return client;
    }

    private static IPAddress? Literal(string host) => IPAddress.TryParse(host, out var address) ? address : null;

    private string? Refusal(string host, IPAddress address) =>
        AddressRule.KindOf(address) is { } kind && !allowed.Allows(host, address)
            ? $"{host} {(Literal(host) is null ? "has" : "is")} {kind} address, "
                + $"which SelMaint calls only if it was started with --allow-host {host}"
            : null;

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var addresses = await ResolveAsync(context.DnsEndPoint.Host, cancellation);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
