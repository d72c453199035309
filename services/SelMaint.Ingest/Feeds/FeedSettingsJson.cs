using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Http;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Feeds.Mqtt;
using SelMaint.Ingest.Feeds.RabbitMq;
using SelMaint.Platform.Outbound;
using SelMaint.Tables;

namespace SelMaint.Ingest.Feeds;

internal enum FeedKind
{
    Mqtt,
    Rabbitmq,
    Iso15143,
    Http,
}

/// <summary>Reads and checks the settings that every kind of feed has.</summary>
internal static class FeedSettingsJson
{
    public static readonly string[] CommonFields =
    [
        "kind",
        "timezone",
        "dateOrder",
        "maxUnreadable",
        "maxUnreadablePerCause",
        "whenFull",
        "silentAfterSeconds",
    ];

    /// <summary>Those of a feed that connects to its source.</summary>
    public static readonly string[] SourceFields = ["url", "username", "password"];

    private const int MostUnreadable = 100_000;
    private const int MaxTextLength = 16_384;

    public static FeedSettings Read(JsonInput input, OutboundGuard guard)
    {
        FeedSettings settings = input.Required("kind").Choice<FeedKind>() switch
        {
            FeedKind.Mqtt => MqttSettingsJson.Read(input, guard),
            FeedKind.Rabbitmq => RabbitMqSettingsJson.Read(input, guard),
            FeedKind.Http => HttpSettingsJson.Read(input),
            _ => Iso15143SettingsJson.Read(input, guard),
        };
        return settings with
        {
            Username = input.Optional("username")?.Id(),
            Password = TextOf(input, "password", needs: "username"),
            Timezone = TimeSetting(input, "timezone"),
            DateOrder = TimeSetting(input, "dateOrder"),
            MaxUnreadable = input.Optional("maxUnreadable")?.WholeNumber(1, MostUnreadable) ?? settings.MaxUnreadable,
            MaxUnreadablePerCause = input.Optional("maxUnreadablePerCause")?.WholeNumber(1, MostUnreadable)
                ?? settings.MaxUnreadablePerCause,
            WhenFull = input.Optional("whenFull")?.Choice<WhenFull>() ?? settings.WhenFull,
            SilentAfterSeconds = input.Optional("silentAfterSeconds")?.WholeNumber(1, int.MaxValue)
                ?? settings.SilentAfterSeconds,
        };
    }

    /// <summary>An object that gives an id for each id.</summary>
    public static Dictionary<string, string>? IdsOf(JsonInput? field) =>
        field?.Entries().ToDictionary(entry => entry.Id, entry => entry.Value.Id());

    /// <summary>Text that an error must not repeat.</summary>
    /// <param name="needs">A field without which it has no use.</param>
    public static string? TextOf(JsonInput input, string field, string? needs = null) =>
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
