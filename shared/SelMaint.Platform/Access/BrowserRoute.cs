using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Access;

/// <summary>Marks a route that is meant for a browser, and is no part of the API.</summary>
public sealed class BrowserRoute;

public static class Origins
{
    /// <summary>
    /// Whether the request names a page of another origin as its maker. One that is passed on keeps its Host but may
    /// change its scheme, so only the host and port are compared.
    /// </summary>
    public static bool HasForeignOrigin(this HttpRequest request) =>
        request.Headers.Origin.ToString() is { Length: > 0 } origin
        && !(
            origin.Split("://") is ["http" or "https", var authority] && request.Host.Equals(new HostString(authority))
        );
}
