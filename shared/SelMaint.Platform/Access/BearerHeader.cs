using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Access;

/// <summary>The header in which a key or a token travels.</summary>
public static class BearerHeader
{
    private const string Prefix = "Bearer ";

    public static string? Bearer(this HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? header[Prefix.Length..].Trim()
            : null;

    public static void SetBearer(this HttpRequest request, string? secret) =>
        request.Headers.Authorization = Prefix + secret;
}
