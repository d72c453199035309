using System.Text.Json.Serialization;
using SelMaint.Contracts.Api;

namespace SelMaint.Ingest.Feeds;

/// <summary>The parts of a feed's settings that are stored apart, encrypted.</summary>
internal sealed record FeedSecrets(
    string? Password = null,
    string? ClientKey = null,
    string? ClientSecret = null,
    string? Token = null,
    IReadOnlyDictionary<string, string>? Headers = null
)
{
    public static FeedSecrets None { get; } = new();

    [JsonIgnore]
    public bool IsEmpty => this == None;

    public static FeedSecrets In(FeedSettings settings) =>
        settings is Iso15143Settings service
            ? new(service.Password, null, service.ClientSecret, service.Token, service.Headers)
            : new(settings.Password, (settings as BrokerSettings)?.ClientKey);

    /// <summary>The settings as they may be written. The other secrets never are.</summary>
    public static FeedSettings HiddenIn(FeedSettings settings) =>
        settings is Iso15143Settings { Headers: { } headers } service
            ? service with
            {
                Headers = headers.Keys.ToDictionary(name => name, _ => ""),
            }
            : settings;

    public static bool AreMissingFrom(FeedSettings settings) =>
        settings
            is { Username: not null, Password: null }
                or BrokerSettings { ClientCertificate: not null, ClientKey: null }
                or Iso15143Settings { ClientId: not null, ClientSecret: null }
                or Iso15143Settings { UsesToken: true, Token: null }
        || (settings as Iso15143Settings)?.Headers?.Values.Contains("") == true;

    /// <summary>
    /// Whom the secrets are shown to. While it stays the same, a change of settings need not repeat them.
    /// </summary>
    public static string AudienceOf(FeedSettings settings) =>
        settings switch
        {
            // Another authority could vouch for another server.
            BrokerSettings broker => $"{Account(broker.Url, broker.Username)} {broker.CaCertificate}",
            Iso15143Settings service =>
                $"{Account(service.Url, service.Username)} {service.TokenUrl} {service.ClientId}",
            _ => "",
        };

    /// <summary>The settings with each of these secrets that they need and do not have.</summary>
    public FeedSettings AddTo(FeedSettings settings)
    {
        settings = settings with { Password = settings.Username is null ? null : settings.Password ?? Password };
        return settings switch
        {
            BrokerSettings broker => broker with
            {
                ClientKey = broker.ClientCertificate is null ? null : broker.ClientKey ?? ClientKey,
            },
            Iso15143Settings service => service with
            {
                ClientSecret = service.ClientId is null ? null : service.ClientSecret ?? ClientSecret,
                Token = service.UsesToken ? service.Token ?? Token : null,
                Headers = service.Headers?.ToDictionary(
                    header => header.Key,
                    header => header.Value is "" ? Headers?.GetValueOrDefault(header.Key) ?? "" : header.Value
                ),
            },
            _ => settings,
        };
    }

    public override string ToString() => nameof(FeedSecrets);

    private static string Account(Uri url, string? username) => $"{url.GetLeftPart(UriPartial.Authority)} {username}";
}
