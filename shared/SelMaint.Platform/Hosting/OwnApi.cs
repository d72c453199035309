using Microsoft.AspNetCore.Hosting.Server;

namespace SelMaint.Platform.Hosting;

/// <summary>
/// Calls this process's own API over HTTP, so that the call meets every check and limit that an outside one would.
/// </summary>
public sealed class OwnApi(IServer server, ServerSettings settings) : IDisposable
{
    private readonly Lazy<string> address = new(() => AddressOf(server));

    private readonly HttpClient client = new(PeerHandler.For(settings, connectTimeout: Timeout.InfiniteTimeSpan))
    {
        Timeout = settings.SolveTimeLimit + TimeSpan.FromMinutes(1),
    };

    /// <param name="target">An escaped path and query, from the first slash.</param>
    /// <param name="bearer">The key or token of the person for whom the call is made.</param>
    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string target,
        HttpContent? body,
        string? bearer,
        CancellationToken cancellation
    )
    {
        var exact = new Uri(
            address.Value + target,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
        );
        using var request = new HttpRequestMessage(method, exact) { Content = body };
        request.Headers.Authorization = bearer is null ? null : new("Bearer", bearer);
        return await client.SendAsync(request, cancellation);
    }

    public void Dispose() => client.Dispose();

    private static string AddressOf(IServer server)
    {
        var listening = Addresses.ListenedOnBy(server).MinBy(address => address.Scheme)!;
        var host = Addresses.OneBoundBy(listening.Host) is null ? "localhost" : listening.Host;
        return $"{listening.Scheme}://{host}:{listening.Port}";
    }
}
