using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Observability;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// What is published but not yet handled, by queue, across all processes. Sampled for back-pressure and metrics.
/// </summary>
public sealed class Backlog : BackgroundService
{
    private const double MessagesPerMillisecondOfRest = 20;

    // Senders are turned away on the last sample, so this bounds how long after a backlog has gone.
    private static readonly TimeSpan SamplePeriod = TimeSpan.FromMilliseconds(500);

    private readonly Store store;
    private readonly ServiceCatalog services;
    private readonly TimeProvider clock;
    private readonly ILogger log;

    internal Backlog(
        Store store,
        ServiceCatalog services,
        IMeterFactory meters,
        TimeProvider clock,
        ILogger<Backlog> log
    )
    {
        this.store = store;
        this.services = services;
        this.clock = clock;
        this.log = log;
        var meter = meters.Create(Telemetry.Name);
        Gauge("selmaint.messages.pending", "{message}", "Messages published and not yet handled", queue =>
            queue.Pending
        );
        Gauge("selmaint.messages.parked", "{message}", "Messages given up on, awaiting an operator", queue =>
            queue.Parked
        );
        Gauge("selmaint.messages.lag", "s", "Age of the oldest message not yet handled", queue =>
            SecondsSince(queue.OldestPendingAt)
        );
        Gauge("selmaint.outbox.age", "s", "Age of the oldest message that the broker has not confirmed", queue =>
            SecondsSince(queue.OldestUnsentAt)
        );

        void Gauge(string name, string unit, string description, Func<QueueBacklog, double> value) =>
            meter.CreateObservableGauge(
                name,
                () => Queues.Select(queue => new Measurement<double>(value(queue), Telemetry.Tag("queue", queue.Name))),
                unit,
                description
            );
    }

    internal IReadOnlyList<QueueBacklog> Queues { get; private set; } = [];

    /// <summary>
    /// The summed weight of the unhandled messages of this type, as last sampled, in its fullest queue.
    /// </summary>
    public long WeightOf<TMessage>() =>
        Queues.IntersectBy(QueuesOf<TMessage>(), queue => queue.Name).Max(queue => (long?)queue.Weight) ?? 0;

    /// <summary>The same, as this transaction sees it now.</summary>
    public async Task<long> CountWeightAsync<TMessage>(Transaction transaction)
    {
        var most = 0L;
        foreach (var queue in QueuesOf<TMessage>())
        {
            var weight = await transaction.FirstOrDefaultAsync<long?>(
                "SELECT CAST(SUM(weight) AS bigint) FROM platform_messages WHERE queue = @queue AND parked_at IS NULL",
                new { queue }
            );
            most = Math.Max(most, weight ?? 0);
        }

        return most;
    }

    internal async Task<IReadOnlyList<QueueBacklog>> SampleAsync()
    {
        var busy = await store.QueryAsync<QueueBacklog>(
            """
            SELECT queue AS name, COUNT(*) - COUNT(parked_at) AS pending, COUNT(parked_at) AS parked,
                CAST(SUM(CASE WHEN parked_at IS NULL THEN weight ELSE 0 END) AS bigint) AS weight,
                MIN(CASE WHEN parked_at IS NULL THEN created_at END) AS oldest_pending_at,
                MIN(CASE WHEN due_at IS NOT NULL AND attempts = 0 THEN created_at END) AS oldest_unsent_at,
                MIN(sent_at) AS oldest_sent_at
            FROM platform_messages GROUP BY queue
            """
        );
        var idle = services.Bindings.Select(binding => new QueueBacklog(binding.Queue, 0, 0, 0, null, null, null));
        Queues = [.. busy.UnionBy(idle, queue => queue.Name).OrderBy(queue => queue.Name, StringComparer.Ordinal)];
        return Queues;
    }

    internal double SecondsSince(long? utcTicks) =>
        utcTicks is { } then ? Math.Max(0, (clock.GetUtcNow() - Stored.Time(then)).TotalSeconds) : 0;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        await Repeat.EveryAsync(SamplePeriod, SampleSparinglyAsync, log, stoppingToken);
    }

    private IEnumerable<string> QueuesOf<TMessage>() =>
        services.Bindings.Where(binding => binding.MessageType == typeof(TMessage)).Select(binding => binding.Queue);

    // A long backlog is slow to count, and counting must not take the database from those who work it off.
    private async Task SampleSparinglyAsync(CancellationToken stopping)
    {
        await SampleAsync();
        await Task.Delay(
            TimeSpan.FromMilliseconds(Queues.Sum(queue => queue.Pending + queue.Parked) / MessagesPerMillisecondOfRest),
            stopping
        );
    }
}

internal sealed record QueueBacklog(
    string Name,
    long Pending,
    long Parked,
    long Weight,
    long? OldestPendingAt,
    long? OldestUnsentAt,
    long? OldestSentAt
);
