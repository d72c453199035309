using SelMaint.Contracts.Api;

namespace SelMaint.Ingest.Feeds;

/// <summary>The parts of a feed's settings that are stored apart, encrypted.</summary>
internal sealed record FeedSecrets(string? Password = null, string? ClientKey = null, string? ClientSecret = null)
{
    public static FeedSecrets None { get; } = new();

    public static FeedSecrets In(FeedSettings settings) =>
        new(settings.Password, (settings as BrokerSettings)?.ClientKey, (settings as Iso15143Settings)?.ClientSecret);

    /// <summary>
    /// Whom the secrets are shown to. While it stays the same, a change of settings need not repeat them.
    /// </summary>
    public static string AudienceOf(FeedSettings settings)
    {
        var account = $"{settings.Url.GetLeftPart(UriPartial.Authority)} {settings.Username}";
        return settings switch
        {
            // Another authority could vouch for another server.
            BrokerSettings broker => $"{account} {broker.CaCertificate}",
            Iso15143Settings service => $"{account} {service.TokenUrl} {service.ClientId}",
            _ => account,
        };
    }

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
                ClientSecret = service.TokenUrl is null ? null : service.ClientSecret ?? ClientSecret,
            },
            _ => settings,
        };
    }

    public override string ToString() => nameof(FeedSecrets);
}
