using Microsoft.AspNetCore.Http;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Access;

/// <summary>
/// Keeps a server that asks nobody for a key to its own machine, and away from the web pages open on that machine.
/// </summary>
internal static class LocalOnlyGuard
{
    private static readonly string[] ProxyHeaders = ["Forwarded", "X-Forwarded-For", "X-Real-IP"];

    /// <exception cref="StartupException">
    /// Other machines could reach the server, and it has no way to tell who they are.
    /// </exception>
    public static void RefuseIfUnguarded(ServerSettings settings, bool hasKeys)
    {
        if (hasKeys || settings.Access.Oidc is not null || OutsideAddress(settings) is not { } address)
        {
            return;
        }

        var store = settings.Cluster is null ? $"--data \"{settings.DataFolder}\"" : "--postgres CONN";
        throw new StartupException(
            $"""
            Other machines could reach {address}, and no authentication is set up. Do one of these, then start again:
              make a key:        selmaint keys create NAME --scopes admin {store}
              accept tokens:     add --oidc-authority URL --oidc-audience NAME
              stay on loopback:  listen at http://127.0.0.1:5080
            """
        );
    }

    /// <summary>Why a request cannot be taken for the work of this machine's own user, or null if it can.</summary>
    public static string? FaultIn(HttpContext http)
    {
        var host = http.Request.Host;
        var headers = http.Request.Headers;
        if (
            http.Connection.RemoteIpAddress is not { } peer
            || !Addresses.IsLoopback(peer)
            || ProxyHeaders.Any(headers.ContainsKey)
        )
        {
            return "it comes from another machine or through a proxy";
        }

        // A page can point a name of its own at 127.0.0.1, but its requests still carry that name.
        if (!Addresses.IsLoopback(host.Host))
        {
            return "its Host header is not localhost or a loopback address";
        }

        // A link from elsewhere may open a page: that changes nothing, and the other site cannot see it.
        var opensPage =
            HttpMethods.IsGet(http.Request.Method)
            && headers["Sec-Fetch-Dest"] == "document"
            && http.GetEndpoint()?.Metadata.GetMetadata<BrowserRoute>() is not null;
        var isOwnSite = opensPage || headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin";
        return isOwnSite && !http.Request.HasForeignOrigin() ? null : "a web page of another site made it";
    }

    // Kestrel listens on every interface for any name but localhost, whatever that name resolves to. A silo listens
    // where it is advertised.
    private static string? OutsideAddress(ServerSettings settings) =>
        settings.Urls.FirstOrDefault(url => !Addresses.IsLoopback(BindingAddress.Parse(url).Host))
        ?? (
            settings.Cluster is { Address: var advertised } && !Addresses.IsLoopback(advertised)
                ? advertised.ToString()
                : null
        );
}
