using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>The field of a machine's <c>EquipmentHeader</c> that identifies it.</summary>
internal enum MachineKey
{
    EquipmentId,
    SerialNumber,
    Pin,
}

/// <summary>The url is that of the fleet snapshot's first page.</summary>
internal sealed record Iso15143Settings : FeedSettings
{
    private const int DefaultPollSeconds = 900;
    private const int MaxPollSeconds = 7 * 24 * 3_600;

    /// <summary>Where OAuth 2 client credentials are exchanged for a token.</summary>
    public Uri? TokenUrl { get; init; }

    public string? ClientId { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? ClientSecret { get; init; }

    public string? Scope { get; init; }

    /// <summary>From the end of one poll to the start of the next.</summary>
    public int PollSeconds { get; init; } = DefaultPollSeconds;

    public MachineKey AssetFrom { get; init; }

    /// <summary>Our asset's id for each of their ids that differs from it.</summary>
    public IReadOnlyDictionary<string, string>? Assets { get; init; }

    /// <summary>
    /// Whether hours with no time of their own are unreadable, instead of taking that of the snapshot.
    /// </summary>
    public bool RequireTime { get; init; }

    internal override string Audience => $"{base.Audience} {TokenUrl} {ClientId}";

    internal override FeedSecrets Secrets => new(Password, ClientSecret: ClientSecret);

    internal override TimeSpan LongestPause => TimeSpan.FromSeconds(PollSeconds);

    public static Iso15143Settings From(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([
            .. CommonFields,
            "tokenUrl",
            "clientId",
            "clientSecret",
            "scope",
            "pollSeconds",
            "assetFrom",
            "assets",
            "requireTime",
        ]);
        if (input.Optional("tokenUrl") is not null && input.Optional("username") is { } username)
        {
            throw username.Error("is for basic authentication; with tokenUrl give clientId and clientSecret");
        }

        return new Iso15143Settings
        {
            Url = UrlOf("url"),
            TokenUrl = TextOf(input, "tokenUrl", needs: "clientId") is null ? null : UrlOf("tokenUrl"),
            ClientId = TextOf(input, "clientId", needs: "tokenUrl"),
            ClientSecret = TextOf(input, "clientSecret", needs: "tokenUrl"),
            Scope = TextOf(input, "scope", needs: "tokenUrl"),
            PollSeconds = input.Optional("pollSeconds")?.WholeNumber(1, MaxPollSeconds) ?? DefaultPollSeconds,
            AssetFrom = input.Optional("assetFrom")?.Choice<MachineKey>() ?? MachineKey.EquipmentId,
            Assets = input.Optional("assets")?.Entries().ToDictionary(entry => entry.Id, entry => entry.Value.Id()),
            RequireTime = input.Optional("requireTime")?.Boolean() ?? false,
        };

        Uri UrlOf(string field) =>
            guard.TryReadUrl(input.Required(field).Text(), out var url, out var fault)
                ? url
                : throw input.Required(field).Error(fault);
    }

    public override FeedSettings With(FeedSecrets stored) =>
        (Iso15143Settings)base.With(stored) with
        {
            ClientSecret = TokenUrl is null ? null : ClientSecret ?? stored.ClientSecret,
        };

    public override FeedSettings Completed(FeedSettings? previous) =>
        Username is not null && Password is null
            ? throw new InputException("$.password", "is required, unless it is stored for this url and username")
        : TokenUrl is not null && ClientSecret is null
            ? throw new InputException("$.clientSecret", "is required, unless it is stored for these urls and clientId")
        : this;

    public override PayloadReader Payloads(DateTimeOffset now) => new OperatingHours(this, ReadOptions(now));

    public override async Task RunAsync(FeedRun run, CancellationToken stopping)
    {
        using var service = new TelematicsClient(this, run);
        await new FleetPoller(this, service, run).PollForeverAsync(stopping);
    }
}
