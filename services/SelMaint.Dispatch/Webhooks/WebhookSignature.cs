using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace SelMaint.Dispatch.Webhooks;

/// <summary>The symmetric signature of Standard Webhooks: HMAC-SHA256 over id, timestamp and body.</summary>
internal static class WebhookSignature
{
    private const string Prefix = "whsec_";
    private const int MinKeyBytes = 16;

    public static string? FaultInSecret(string secret) =>
        Base64.IsValid(KeyText(secret), out var bytes) && bytes >= MinKeyBytes
            ? null
            : $"must be {Prefix} followed by the base64 of at least {MinKeyBytes} random bytes; "
                + $"`echo {Prefix}$(openssl rand -base64 32)` makes one";

    public static string Of(string secret, string id, string timestamp, string body)
    {
        var hash = HMACSHA256.HashData(
            Convert.FromBase64String(KeyText(secret)),
            Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}")
        );
        return $"v1,{Convert.ToBase64String(hash)}";
    }

    private static string KeyText(string secret) =>
        secret.StartsWith(Prefix, StringComparison.Ordinal) ? secret[Prefix.Length..] : secret;
}
