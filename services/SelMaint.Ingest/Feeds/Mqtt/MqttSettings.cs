using System.Security.Cryptography;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Outbound;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mqtt;

internal sealed record MqttSettings : BrokerSettings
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

    public static MqttSettings From(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([.. BrokerFields, "topics", "version", "clientId", "requireTime"]);
        var settings = new MqttSettings
        {
            Url = UrlOf(input, "mqtt", guard),
            Topics = TopicsOf(input.Required("topics")),
            Version = input.Optional("version") is { } version ? VersionOf(version) : Version5,
            ClientId = input.Optional("clientId")?.Id(),
            RequireTime = input.Optional("requireTime")?.Boolean() ?? false,
        };
        return settings.Url.AbsolutePath is "" or "/"
            ? WithBrokerFields(settings, input)
            : throw input.Required("url").Error("must have no path; give topics");
    }

    // Letters and digits, and fewer than 24 of them: every broker must take that.
    public override FeedSettings Completed(FeedSettings? previous) =>
        (MqttSettings)base.Completed(previous) with
        {
            ClientId = ClientId
                ?? (previous as MqttSettings)?.ClientId
                ?? $"selmaint{RandomNumberGenerator.GetHexString(12, lowercase: true)}",
        };

    public override PayloadReader Payloads(DateTimeOffset now) =>
        new JsonPayloads(
            [.. Topics.Select(NamePattern.ForTopics)],
            RequireTime ? UntimedReadings.Refused : UntimedReadings.TimedOnArrival,
            PayloadOptions(now)
        );

    public override Task RunAsync(FeedRun run, CancellationToken stopping) =>
        new MqttSession(this, run).ReadAsync(stopping);

    private static string VersionOf(JsonInput field) =>
        field.Element.ToString() switch
        {
            "5" or "5.0" => Version5,
            "3.1.1" => "3.1.1",
            _ => throw field.Error("must be \"3.1.1\" or \"5\""),
        };

    private static List<string> TopicsOf(JsonInput field)
    {
        var topics = PatternsOf(field, NamePattern.ForTopics);
        var patterns = topics.ConvertAll(NamePattern.ForTopics);
        foreach (var (index, pattern) in patterns.Index())
        {
            if (pattern.Text.StartsWith("$share/", StringComparison.Ordinal))
            {
                throw field.Error(
                    "must not hold a shared subscription: a feed has one reader, which takes every message"
                );
            }

            if (patterns.Take(index).FirstOrDefault(pattern.Overlaps) is { } earlier)
            {
                throw field.Error(
                    $"{Names.Quote(earlier.Text)} and {Names.Quote(pattern.Text)} can fit the same topic, "
                        + "which would then be read twice"
                );
            }
        }

        return topics;
    }
}
