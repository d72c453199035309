using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Outbound;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>Reads and checks the settings that MQTT and RabbitMQ feeds share.</summary>
internal static class BrokerSettingsJson
{
    public static readonly string[] BrokerFields =
    [
        .. FeedSettingsJson.CommonFields,
        "caCertificate",
        "clientCertificate",
        "clientKey",
        "senmlNames",
        "senmlIgnore",
    ];

    private const int MaxPatterns = 50;

    /// <param name="scheme">The one without TLS.</param>
    public static Uri UrlOf(JsonInput input, string scheme, OutboundGuard guard)
    {
        var fault =
            !Uri.TryCreate(
                FeedSettingsJson.TextOf(input, "url") ?? input.Required("url").Text(),
                UriKind.Absolute,
                out var url
            )
            || (url.Scheme != scheme && url.Scheme != $"{scheme}s")
            || url.Host == ""
            || url.Query + url.Fragment != ""
                ? $"must look like {scheme}://host:port, or {scheme}s://host:port for TLS"
            : url.UserInfo != "" ? "must not hold a user name or password; give username and password"
            : guard.FaultInHost(url.IdnHost);
        return fault is null ? url! : throw input.Required("url").Error(fault);
    }

    /// <summary>One pattern, or a list of them.</summary>
    public static List<string> PatternsOf(JsonInput field, Func<string, NamePattern> parse)
    {
        var items = (field.Kind == JsonValueKind.String ? [field] : field.Items()).Take(MaxPatterns + 1).ToList();
        return items.Count is 0 or > MaxPatterns
            ? throw field.Error($"must hold from 1 to {MaxPatterns} patterns")
            : items.ConvertAll(item => parse(item.Text()).Fault is { } fault ? throw item.Error(fault) : item.Text());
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

        return settings with
        {
            CaCertificate = CertificateOf(input, "caCertificate"),
            ClientCertificate = CertificateOf(input, "clientCertificate"),
            ClientKey = FeedSettingsJson.TextOf(input, "clientKey", needs: "clientCertificate"),
            SenmlNames = input.Optional("senmlNames") is { } names ? PatternsOf(names, NamePattern.ForSenml) : null,
            SenmlIgnore = input.Optional("senmlIgnore") is { } ignored
                ? PatternsOf(ignored, NamePattern.ForSenml)
                : null,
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
