using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>Reads and checks the settings that MQTT and RabbitMQ feeds share.</summary>
internal static class BrokerSettingsJson
{
    public static readonly string[] BrokerFields =
    [
        .. MessageSettingsJson.Fields,
        .. FeedSettingsJson.SourceFields,
        "caCertificate",
        "clientCertificate",
        "clientKey",
    ];

    /// <param name="schemes">Those without TLS, the usual one first.</param>
    public static Uri UrlOf(JsonInput input, OutboundGuard guard, params string[] schemes)
    {
        var text = FeedSettingsJson.TextOf(input, "url") ?? input.Required("url").Text();
        var isAddress =
            Uri.TryCreate(text, UriKind.Absolute, out var url)
            && Array.Exists(schemes, scheme => url.Scheme == scheme || url.Scheme == $"{scheme}s")
            && url.Host != ""
            && url.Query + url.Fragment == "";
        var others = string.Concat(
            schemes.Skip(1).Select(scheme => $"; or {scheme}://host:port/path, or {scheme}s://…")
        );
        var fault =
            !isAddress ? $"must look like {schemes[0]}://host:port, or {schemes[0]}s://host:port for TLS{others}"
            : url!.UserInfo != "" ? "must not hold a user name or password; give username and password"
            : guard.FaultInHost(url.IdnHost);
        return fault is null ? url! : throw input.Required("url").Error(fault);
    }

    public static TSettings WithBrokerFields<TSettings>(TSettings settings, JsonInput input)
        where TSettings : BrokerSettings
    {
        if (
            !settings.UsesTls()
            && (input.Optional("caCertificate") ?? input.Optional("clientCertificate")) is { } unused
        )
        {
            throw unused.Error($"has no use without TLS; start the url with {settings.Url.Scheme}s://");
        }

        return MessageSettingsJson.WithMessageFields(settings, input) with
        {
            CaCertificate = CertificateOf(input, "caCertificate"),
            ClientCertificate = CertificateOf(input, "clientCertificate"),
            ClientKey = FeedSettingsJson.TextOf(input, "clientKey", needs: "clientCertificate"),
        };
    }

    private static string? CertificateOf(JsonInput input, string field)
    {
        var pem = FeedSettingsJson.TextOf(input, field);
        if (pem?.Contains("PRIVATE KEY", StringComparison.Ordinal) == true)
        {
            throw input
                .Required(field)
                .Error("holds a private key, but is shown and stored in the clear; give the key as clientKey");
        }

        return pem;
    }
}
