using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Feeds.Mqtt;
using SelMaint.Ingest.Feeds.RabbitMq;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Outbound;
using SelMaint.Tables;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds;

internal enum FeedKind
{
    Mqtt,
    Rabbitmq,
    Iso15143,
}

/// <summary>What a feed does with an unreadable message once it keeps as many as it may.</summary>
internal enum WhenFull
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
internal abstract record FeedSettings
{
    protected static readonly string[] CommonFields =
    [
        "kind",
        "url",
        "username",
        "password",
        "timezone",
        "dateOrder",
        "maxUnreadable",
        "whenFull",
        "silentAfterSeconds",
    ];

    private const int MostUnreadable = 100_000;
    private const int MaxTextLength = 16_384;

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

    /// <summary>
    /// Whom the secrets are shown to. While it stays the same, a change of settings need not repeat them.
    /// </summary>
    internal virtual string Audience => $"{Url.GetLeftPart(UriPartial.Authority)} {Username}";

    internal virtual FeedSecrets Secrets => new(Password);

    /// <summary>The longest wait between two attempts.</summary>
    internal virtual TimeSpan LongestPause => TimeSpan.FromSeconds(30);

    public static FeedSettings Read(JsonInput input, OutboundGuard guard)
    {
        FeedSettings settings = input.Required("kind").Choice<FeedKind>() switch
        {
            FeedKind.Mqtt => MqttSettings.From(input, guard),
            FeedKind.Rabbitmq => RabbitMqSettings.From(input, guard),
            _ => Iso15143Settings.From(input, guard),
        };
        return settings with
        {
            Username = input.Optional("username")?.Id(),
            Password = TextOf(input, "password", needs: "username"),
            Timezone = TimeSetting(input, "timezone"),
            DateOrder = TimeSetting(input, "dateOrder"),
            MaxUnreadable = input.Optional("maxUnreadable")?.WholeNumber(1, MostUnreadable) ?? settings.MaxUnreadable,
            WhenFull = input.Optional("whenFull")?.Choice<WhenFull>() ?? settings.WhenFull,
            SilentAfterSeconds = input.Optional("silentAfterSeconds")?.WholeNumber(1, int.MaxValue)
                ?? settings.SilentAfterSeconds,
        };
    }

    /// <summary>Takes from <paramref name="stored"/> each secret that it needs and does not have.</summary>
    public virtual FeedSettings With(FeedSecrets stored) =>
        this with
        {
            Password = Username is null ? null : Password ?? stored.Password,
        };

    /// <summary>Checks what can be checked only with the secrets in place, and fills in what is chosen once.</summary>
    public abstract FeedSettings Completed(FeedSettings? previous);

    public abstract PayloadReader Payloads(DateTimeOffset now);

    /// <summary>Connects and reads, until that fails or is stopped.</summary>
    public abstract Task RunAsync(FeedRun run, CancellationToken stopping);

    // A record would list its secrets.
    public sealed override string ToString() => GetType().Name;

    /// <summary>Text that an error must not repeat.</summary>
    /// <param name="needs">A field without which it has no use.</param>
    protected static string? TextOf(JsonInput input, string field, string? needs = null) =>
        input.Optional(field) switch
        {
            null => null,
            var given when needs is not null && input.Optional(needs) is null => throw given.Error(
                $"needs {needs} too"
            ),
            { Kind: System.Text.Json.JsonValueKind.String } given
                when given.Text() is { Length: > 0 and <= MaxTextLength } text => text,
            var given => throw given.Error($"must be text in quotes, from 1 to {MaxTextLength:N0} characters long"),
        };

    protected FactReadOptions ReadOptions(DateTimeOffset now) =>
        new(now)
        {
            Table = TableOptions.Parse(
                setting =>
                    setting switch
                    {
                        "timezone" => Timezone,
                        "dateOrder" => DateOrder,
                        _ => null,
                    },
                inQuery: true
            ),
        };

    private static string? TimeSetting(JsonInput input, string field)
    {
        var text = input.Optional(field)?.Id();
        try
        {
            TableOptions.Parse(setting => setting == field ? text : null);
            return text;
        }
        catch (InputException refused)
        {
            throw input.Required(field).Error(refused.Errors[0].Cause);
        }
    }
}

internal sealed record FeedSecrets(string? Password = null, string? ClientKey = null, string? ClientSecret = null)
{
    public static FeedSecrets None { get; } = new();

    public override string ToString() => nameof(FeedSecrets);
}
