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
[JsonDerivedType(typeof(HttpSettings), "http")]
public abstract record FeedSettings
{
    public string? Username { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? Password { get; init; }

    /// <summary>The zone of times that state none.</summary>
    public string? Timezone { get; init; }

    public string? DateOrder { get; init; }

    public int MaxUnreadable { get; init; } = 10_000;

    /// <summary>How many of them may share a topic and a cause, unless the feed pauses when it is full.</summary>
    public int MaxUnreadablePerCause { get; init; } = 1_000;

    public WhenFull WhenFull { get; init; } = WhenFull.Discard;

    /// <summary>With no message for this long, the feed is shown as silent.</summary>
    public int SilentAfterSeconds { get; init; } = 3_600;

    // A record would list its secrets.
    public sealed override string ToString() => GetType().Name;
}

/// <summary>What the feeds that take a gateway's messages share: how to read a payload.</summary>
public abstract record MessageSettings : FeedSettings
{
    public PayloadMapping? Mapping { get; init; }

    public IReadOnlyList<string>? SenmlNames { get; init; }

    public IReadOnlyList<string>? SenmlIgnore { get; init; }

    /// <summary>Topics or routing keys whose messages are passed over. MQTT's wildcards may stand in them.</summary>
    public IReadOnlyList<string>? IgnoreTopics { get; init; }
}

/// <summary>A feed whose messages are posted to <c>/v1/feeds/{id}/messages</c>.</summary>
public sealed record HttpSettings : MessageSettings
{
    /// <summary>Patterns for the query's <c>topic</c>, if that is to say what a message is about.</summary>
    public IReadOnlyList<string>? Topics { get; init; }

    /// <summary>Whether a reading with no time of its own is unreadable, instead of being timed on arrival.</summary>
    public bool RequireTime { get; init; }
}

/// <summary>What MQTT and RabbitMQ feeds share: an address and TLS.</summary>
public abstract record BrokerSettings : MessageSettings
{
    public required Uri Url { get; init; }

    /// <summary>
    /// In PEM. If given, the broker's certificate must come from it, and the system's authorities do not count.
    /// </summary>
    public string? CaCertificate { get; init; }

    public string? ClientCertificate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? ClientKey { get; init; }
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

    /// <summary>Patterns for routing keys, if those are to say what a message is about.</summary>
    public IReadOnlyList<string>? Topics { get; init; }
}

/// <summary>The field of a machine's <c>EquipmentHeader</c> that identifies it.</summary>
public enum MachineKey
{
    EquipmentId,
    SerialNumber,
    Pin,
}

public sealed record Iso15143Settings : FeedSettings
{
    // Hour meters move slowly, and telematics services limit how often they may be asked.
    public const int DefaultPollSeconds = 900;

    /// <summary>The fleet snapshot's first page.</summary>
    public required Uri Url { get; init; }

    /// <summary>Where OAuth 2 client credentials, or a username and password, are exchanged for a token.</summary>
    public Uri? TokenUrl { get; init; }

    public string? ClientId { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? ClientSecret { get; init; }

    public string? Scope { get; init; }

    /// <summary>A bearer token that does not change.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? Token { get; init; }

    /// <summary>Whether it signs in with <c>token</c>. Given without one, it keeps the one that is stored.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool UsesToken { get; init; }

    /// <summary>
    /// Further headers for each request. Their values are secret and are shown empty, which keeps what is stored.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    /// <summary>From the end of one poll to the start of the next.</summary>
    public int PollSeconds { get; init; } = DefaultPollSeconds;

    /// <summary>The least wait before a page that failed is asked for again.</summary>
    public int? RetrySeconds { get; init; }

    public MachineKey AssetFrom { get; init; }

    /// <summary>Our asset's id for each of their ids that differs from it.</summary>
    public IReadOnlyDictionary<string, string>? Assets { get; init; }

    /// <summary>
    /// Whether hours with no time of their own are unreadable, instead of taking that of the snapshot.
    /// </summary>
    public bool RequireTime { get; init; }
}
