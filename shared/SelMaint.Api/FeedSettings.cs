using System.Text.Json.Serialization;

namespace SelMaint.Contracts.Api;

/// <summary>What a feed does with an unreadable message once it keeps as many as it may.</summary>
public enum WhenFull
{
    Pause,
    Discard,
}

/// <summary>
/// A feed as the user sets it up. Its secrets are never written as JSON: they are stored apart, encrypted.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(MqttSettings), "mqtt")]
[JsonDerivedType(typeof(RabbitMqSettings), "rabbitmq")]
[JsonDerivedType(typeof(Iso15143Settings), "iso15143")]
public abstract record FeedSettings
{
    public required Uri Url { get; init; }

    public string? Username { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? Password { get; init; }

    /// <summary>The zone of times that state none.</summary>
    public string? Timezone { get; init; }

    public string? DateOrder { get; init; }

    public int MaxUnreadable { get; init; } = 10_000;

    public WhenFull WhenFull { get; init; }

    /// <summary>With no message for this long, the feed is shown as silent.</summary>
    public int SilentAfterSeconds { get; init; } = 3_600;

    // A record would list its secrets.
    public sealed override string ToString() => GetType().Name;
}

/// <summary>What MQTT and RabbitMQ feeds share: an address, TLS, and payloads of facts or SenML.</summary>
public abstract record BrokerSettings : FeedSettings
{
    /// <summary>
    /// In PEM. If given, the broker's certificate must come from it, and the system's authorities do not count.
    /// </summary>
    public string? CaCertificate { get; init; }

    public string? ClientCertificate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? ClientKey { get; init; }

    public IReadOnlyList<string>? SenmlNames { get; init; }

    public IReadOnlyList<string>? SenmlIgnore { get; init; }
}

public sealed record MqttSettings : BrokerSettings
{
    public const string Version5 = "5";

    /// <summary>Patterns such as <c>fleet/{asset}/{component}/{sensor}</c>.</summary>
    public required IReadOnlyList<string> Topics { get; init; }

    /// <summary><c>3.1.1</c> or <c>5</c>.</summary>
    public string Version { get; init; } = Version5;

    /// <summary>Names the session on the broker. If left out, one is chosen and kept.</summary>
    public string? ClientId { get; init; }

    /// <summary>Whether a reading with no time of its own is unreadable, instead of being timed on arrival.</summary>
    public bool RequireTime { get; init; }
}

public sealed record RabbitMqSettings : BrokerSettings
{
    /// <summary>Declared as a durable quorum queue if it does not exist.</summary>
    public required string Queue { get; init; }
}

/// <summary>The field of a machine's <c>EquipmentHeader</c> that identifies it.</summary>
public enum MachineKey
{
    EquipmentId,
    SerialNumber,
    Pin,
}

/// <summary>The url is that of the fleet snapshot's first page.</summary>
public sealed record Iso15143Settings : FeedSettings
{
    // Hour meters move slowly, and telematics services limit how often they may be asked.
    public const int DefaultPollSeconds = 900;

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
}
