using System.Diagnostics;
using System.Security.Cryptography;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Feeds.Mqtt;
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

    public static PayloadReader Payloads(this FeedSettings settings, DateTimeOffset now) =>
        settings switch
        {
            MqttSettings mqtt => new JsonPayloads(
                [.. mqtt.Topics.Select(NamePattern.ForTopics)],
                mqtt.RequireTime ? UntimedReadings.Refused : UntimedReadings.TimedOnArrival,
                ReadOptions(settings, now)
            ),

            // AMQP has nothing by which to know a redelivered message again, so every fact must carry its time.
            RabbitMqSettings => new JsonPayloads(topics: null, UntimedReadings.Refused, ReadOptions(settings, now)),
            Iso15143Settings service => new OperatingHours(service, ReadOptions(settings, now)),
            _ => throw new UnreachableException(),
        };

    /// <summary>Connects and reads, until that fails or is stopped.</summary>
    public static Task RunAsync(this FeedSettings settings, FeedRun run, CancellationToken stopping) =>
        settings switch
        {
            MqttSettings mqtt => SubscribeAsync(mqtt, run, stopping),
            RabbitMqSettings queue => ConsumeAsync(queue, run, stopping),
            Iso15143Settings service => PollAsync(service, run, stopping),
            _ => throw new UnreachableException(),
        };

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
        using var service = new TelematicsClient(settings, run);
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

        if (settings is Iso15143Settings { TokenUrl: not null, ClientSecret: null })
        {
            throw new InputException("$.clientSecret", "is required, unless it is stored for these urls and clientId");
        }
    }

    // Letters and digits, and fewer than 24 of them: every broker must take that.
    private static string NewClientId() => $"selmaint{RandomNumberGenerator.GetHexString(12, lowercase: true)}";

    private static FactReadOptions ReadOptions(FeedSettings settings, DateTimeOffset now)
    {
        var broker = settings as BrokerSettings;
        return new FactReadOptions(now)
        {
            Table = TableOptions.Parse(ValueOf, inQuery: true),
            Senml = new SenmlNames(broker?.SenmlNames, broker?.SenmlIgnore),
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
