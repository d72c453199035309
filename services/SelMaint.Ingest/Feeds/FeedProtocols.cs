using System.Diagnostics;
using System.Security.Cryptography;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Feeds.Mqtt;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Ingest.Feeds.RabbitMq;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Tables;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds;

/// <summary>What is done differently for each kind of feed.</summary>
internal static class FeedProtocols
{
    // A broker that is back is found again within half a minute, and one that stays away is not flooded.
    private static readonly TimeSpan LongestBrokerPause = TimeSpan.FromSeconds(30);

    /// <summary>The longest wait between two attempts.</summary>
    public static TimeSpan LongestPause(this FeedSettings settings) =>
        settings is Iso15143Settings service ? TimeSpan.FromSeconds(service.PollSeconds) : LongestBrokerPause;

    /// <summary>Checks what can be checked only with the secrets in place, and fills in what is chosen once.</summary>
    public static FeedSettings Completed(this FeedSettings settings, FeedSettings? previous)
    {
        RequireCredentials(settings);
        if (settings is BrokerSettings broker)
        {
            // Loading the certificates and the key checks them.
            new BrokerTls(broker).Dispose();
        }

        return settings is MqttSettings { ClientId: null } mqtt
            ? mqtt with
            {
                ClientId = (previous as MqttSettings)?.ClientId ?? NewClientId(),
            }
            : settings;
    }

    /// <param name="machines">What a telematics service has said of its machines before.</param>
    public static PayloadReader Payloads(this FeedSettings settings, DateTimeOffset now, KnownMachines? machines = null)
    {
        var options = ReadOptions(settings, now);

        // AMQP has nothing by which to know a redelivered message again, so every fact must carry its time.
        var untimed = settings is MqttSettings { RequireTime: false } or HttpSettings { RequireTime: false }
            ? UntimedReadings.TimedOnArrival
            : UntimedReadings.Refused;
        return settings switch
        {
            MessageSettings gateway => new JsonPayloads(gateway, TopicsOf(gateway), untimed, options),
            Iso15143Settings service => new OperatingHours(service, machines ?? new(service.AssetFrom), options),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>
    /// A filter for this topic of every asset and component. Null if that is the topic itself, or all that its pattern
    /// takes.
    /// </summary>
    public static string? TopicsLike(this FeedSettings settings, string topic)
    {
        var pattern = settings is MqttSettings or HttpSettings
            ? TopicsOf(settings)?.Find(each => each.Match(topic) is not null)
            : null;
        var filter = pattern?.FilterLike(topic);
        return filter == topic || filter == pattern?.Filter ? null : filter;
    }

    /// <summary>Connects and reads, until that fails or is stopped.</summary>
    public static Task RunAsync(this FeedSettings settings, FeedRun run, CancellationToken stopping) =>
        settings switch
        {
            MqttSettings mqtt => SubscribeAsync(mqtt, run, stopping),
            RabbitMqSettings queue => ConsumeAsync(queue, run, stopping),
            Iso15143Settings service => PollAsync(service, run, stopping),
            HttpSettings => AwaitPostsAsync(run, stopping),
            _ => throw new UnreachableException(),
        };

    private static List<NamePattern>? TopicsOf(FeedSettings settings) =>
        (
            settings switch
            {
                MqttSettings mqtt => mqtt.Topics.Select(NamePattern.ForTopics),
                HttpSettings http => http.Topics?.Select(NamePattern.ForTopics),
                RabbitMqSettings queue => queue.Topics?.Select(NamePattern.ForTags),
                _ => null,
            }
        )?.ToList();

    // Any ingest process takes its messages. Its holder only shows that there is one.
    private static Task AwaitPostsAsync(FeedRun run, CancellationToken stopping)
    {
        run.Connected();
        return Task.Delay(Timeout.Infinite, stopping);
    }

    private static async Task SubscribeAsync(MqttSettings settings, FeedRun run, CancellationToken stopping)
    {
        using var session = new MqttSession(settings, run);
        await session.ReadAsync(stopping);
    }

    private static async Task ConsumeAsync(RabbitMqSettings settings, FeedRun run, CancellationToken stopping)
    {
        using var session = new QueueSession(settings, run);
        await session.ReadAsync(stopping);
    }

    private static async Task PollAsync(Iso15143Settings settings, FeedRun run, CancellationToken stopping)
    {
        using var service = new TelematicsClient(settings, run.Guard, run.Clock);
        await new FleetPoller(settings, service, run).PollForeverAsync(stopping);
    }

    private static void RequireCredentials(FeedSettings settings)
    {
        if (settings is RabbitMqSettings { Username: null })
        {
            throw new InputException("$.username", "is required");
        }

        if (settings is not MqttSettings and { Username: not null, Password: null })
        {
            throw new InputException("$.password", "is required, unless it is stored for this url and username");
        }

        // With a username and password, a client may be one that has no secret.
        if (settings is Iso15143Settings { TokenUrl: not null, Username: null, ClientSecret: null })
        {
            throw new InputException("$.clientSecret", "is required, unless it is stored for these urls and clientId");
        }

        if (settings is Iso15143Settings { UsesToken: true, Token: null })
        {
            throw new InputException("$.token", "is required, unless it is stored for this url");
        }

        if ((settings as Iso15143Settings)?.Headers?.FirstOrDefault(each => each.Value is "").Key is { } header)
        {
            throw new InputException(
                JsonInput.PathOfField("$.headers", header),
                "needs its value, unless that is stored for this url"
            );
        }
    }

    // Letters and digits, and fewer than 24 of them: every broker must take that.
    private static string NewClientId() => $"selmaint{RandomNumberGenerator.GetHexString(12, lowercase: true)}";

    private static FactReadOptions ReadOptions(FeedSettings settings, DateTimeOffset now)
    {
        var gateway = settings as MessageSettings;
        return new FactReadOptions(now)
        {
            Table = TableOptions.Parse(ValueOf, inQuery: true),
            Senml = new SenmlNames(gateway?.SenmlNames, gateway?.SenmlIgnore),
        };

        string? ValueOf(string setting) =>
            setting switch
            {
                "timezone" => settings.Timezone,
                "dateOrder" => settings.DateOrder,
                _ => null,
            };
    }
}
