using System.Diagnostics.Metrics;
using SelMaint.Platform.Observability;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// The gauges describe the store, so every copy of the service reports the same; the counter is this process's own.
/// </summary>
internal sealed class DispatchMetrics
{
    public static readonly TimeSpan OverdueAfter = TimeSpan.FromMinutes(15);

    private readonly Store store;
    private readonly TimeProvider clock;
    private readonly Counter<long> attempts;

    public DispatchMetrics(Store store, IMeterFactory meters, TimeProvider clock)
    {
        this.store = store;
        this.clock = clock;
        var meter = meters.Create(Telemetry.Name);
        attempts = meter.CreateCounter<long>(
            "selmaint.deliveries.attempts",
            "{attempt}",
            "Attempts at deliveries, by outcome"
        );
        Gauge("selmaint.deliveries.pending", "{delivery}", "Deliveries not yet made", health => health.Pending);
        Gauge("selmaint.deliveries.failing", "{delivery}", "Pending deliveries whose last attempt failed", health =>
            health.Failing
        );
        Gauge("selmaint.deliveries.overdue", "{delivery}", "Deliveries pending for more than 15 minutes", health =>
            health.Overdue
        );
        Gauge("selmaint.deliveries.failed", "{delivery}", "Deliveries given up on, awaiting an operator", health =>
            health.Failed
        );
        Gauge("selmaint.polls.failing", "{poll}", "1 if the last poll of a work-order system failed", health =>
            health.PollsFailing
        );

        void Gauge(string name, string unit, string description, Func<SubscriptionHealth, long> value) =>
            meter.CreateObservableGauge(
                name,
                () =>
                    Sampled.Select(health => new Measurement<long>(
                        value(health),
                        Telemetry.Tag("subscription", health.Id)
                    )),
                unit,
                description
            );
    }

    public IReadOnlyList<SubscriptionHealth> Sampled { get; private set; } = [];

    public void CountAttempt(string subscription, bool succeeded) =>
        attempts.Add(
            1,
            Telemetry.Tag("subscription", subscription),
            Telemetry.Tag("outcome", succeeded ? "succeeded" : "failed")
        );

    public async Task SampleAsync()
    {
        const string Count = "SELECT COUNT(*) FROM dispatch_deliveries WHERE subscription = s.id";
        Sampled = await store.QueryAsync<SubscriptionHealth>(
            $"""
            SELECT id,
                ({Count} AND status = 'Pending') AS pending,
                ({Count} AND status = 'Pending' AND failures > 0) AS failing,
                ({Count} AND status = 'Pending' AND queued_at < @limit) AS overdue,
                ({Count} AND status = 'Failed') AS failed,
                CASE WHEN poll_error IS NULL THEN 0 ELSE 1 END AS polls_failing
            FROM dispatch_subscriptions s
            """,
            new { limit = (clock.GetUtcNow() - OverdueAfter).UtcTicks }
        );
    }
}

internal sealed record SubscriptionHealth(
    string Id,
    long Pending,
    long Failing,
    long Overdue,
    long Failed,
    long PollsFailing
);
