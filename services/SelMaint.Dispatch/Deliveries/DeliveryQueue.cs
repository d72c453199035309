using SelMaint.Contracts.Api;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// Deliveries as rows, in one lane for each subscription and asset. Only the first of a lane is ever due, which keeps
/// an asset's events in order and lets every other lane pass one that is stuck.
/// </summary>
internal sealed class DeliveryQueue(Store store, TimeProvider clock)
{
    /// <summary>
    /// Whether the delivery <c>d</c> of the subscription <c>s</c> needs work: sending, or giving up if that is
    /// disabled.
    /// </summary>
    public const string IsDueSql =
        "d.due_at <= @now AND s.resume_at <= @now AND (s.enabled = 1 OR d.queued_at <= @expired)";

    private const int AttemptsKept = 10;
    private const string LaneSql = "subscription = @Subscription AND asset = @Asset AND status = 'Pending'";
    private const string LastPlaceSql =
        $"(SELECT COALESCE(MAX(place), 0) + 1 FROM dispatch_deliveries WHERE {LaneSql})";

    private long Now => clock.GetUtcNow().UtcTicks;

    /// <summary>The caller holds their assets' locks.</summary>
    public async Task AddAsync(Transaction transaction, params Delivery[] deliveries)
    {
        await transaction.ExecuteManyAsync(
            $"""
            INSERT INTO dispatch_deliveries
                (id, subscription, asset, type, subject, status, place, created_at, queued_at, failures, attempts,
                    trace_parent, body)
            VALUES (@Id, @Subscription, @Asset, @Type, @Subject, 'Pending', {LastPlaceSql}, @Now, @Now, 0, '[]',
                @TraceParent, @Body)
            ON CONFLICT DO NOTHING
            """,
            from delivery in deliveries
            select new
            {
                delivery.Id,
                delivery.Subscription,
                delivery.Asset,
                delivery.Type,
                delivery.Subject,
                delivery.TraceParent,
                delivery.Body,
                Now,
            }
        );
        await AdvanceAsync(
            transaction,
            deliveries.Select(each => new LaneRow(each.Subscription, each.Asset)).Distinct()
        );
    }

    /// <summary>Takes the subscription's delivery that has been due longest.</summary>
    public async Task<(Lease Lease, bool IsEnabled)?> TakeAsync(string subscription)
    {
        var now = clock.GetUtcNow();
        var token = Guid.NewGuid().ToString("N");
        var due = await store.FirstOrDefaultAsync<DueRow>(
            $"""
            SELECT d.id, s.enabled FROM dispatch_deliveries d JOIN dispatch_subscriptions s ON s.id = d.subscription
            WHERE d.subscription = @subscription AND {IsDueSql} ORDER BY d.due_at LIMIT 1
            """,
            new
            {
                subscription,
                now = now.UtcTicks,
                expired = (now - Backoff.GiveUpAfter).UtcTicks,
            }
        );
        if (due is null)
        {
            return null;
        }

        var taken = await store.WriteAsync(transaction =>
            transaction.FirstOrDefaultAsync<Delivery>(
                """
                UPDATE dispatch_deliveries SET lease = @token, due_at = @until WHERE id = @Id AND due_at <= @now
                RETURNING id, subscription, asset, type, subject, body, trace_parent
                """,
                new
                {
                    due.Id,
                    token,
                    now = now.UtcTicks,
                    until = (now + Lease.Length).UtcTicks,
                }
            )
        );
        return taken is null ? null : (new Lease(store, clock, token, taken, now), due.Enabled);
    }

    public Task SucceedAsync(Lease lease, DeliveryOutcome receipt) =>
        lease.WriteAsync(transaction =>
            ReturnAsync(
                transaction,
                lease.Delivery,
                new DeliveryAttempt(clock.GetUtcNow(), true, receipt.Detail),
                receipt.ComeBackAt
            )
        );

    /// <param name="mayGiveUp">False where the fault is on our side, so that nothing is dropped for it.</param>
    /// <returns>How often it has now failed in a row, and whether that was the end.</returns>
    public Task<(long Failures, bool GaveUp)> FailAsync(Lease lease, DeliveryFailedException failure, bool mayGiveUp) =>
        lease.WriteAsync(transaction => RecordFailureAsync(transaction, lease, failure, mayGiveUp));

    /// <summary>Has a pending delivery's lane tried now, or puts a finished delivery at the end of its lane.</summary>
    public async Task<bool> RetryAsync(string id)
    {
        var lane = await store.FirstOrDefaultAsync<LaneRow>(
            "SELECT subscription, asset FROM dispatch_deliveries WHERE id = @id",
            new { id }
        );
        if (lane is null)
        {
            return false;
        }

        var (subscription, asset) = lane;

        var values = new
        {
            id,
            Subscription = subscription,
            Asset = asset,
            Now,
        };
        await store.WriteAssetAsync(asset, async transaction =>
        {
            await transaction.ExecuteAsync(
                "UPDATE dispatch_subscriptions SET resume_at = 0 WHERE id = @Subscription AND resume_at > 0",
                values
            );
            await transaction.ExecuteAsync(
                $"""
                UPDATE dispatch_deliveries
                SET status = 'Pending', place = {LastPlaceSql}, queued_at = @Now, failures = 0
                WHERE id = @id AND status <> 'Pending'
                """,
                values
            );
            await transaction.ExecuteAsync(
                $"UPDATE dispatch_deliveries SET due_at = @Now WHERE {LaneSql} AND due_at > @Now AND lease IS NULL",
                values
            );
            await AdvanceAsync(transaction, lane);
        });
        return true;
    }

    /// <summary>For an embedded server at its start, when no other process can be holding any.</summary>
    public Task<int> EndAllLeasesAsync() =>
        store.ExecuteAsync(
            "UPDATE dispatch_deliveries SET lease = NULL, due_at = @Now WHERE due_at IS NOT NULL AND lease IS NOT NULL",
            new { Now }
        );

    private async Task<(long, bool)> RecordFailureAsync(
        Transaction transaction,
        Lease lease,
        DeliveryFailedException failure,
        bool mayGiveUp
    )
    {
        var now = clock.GetUtcNow();
        var rows = await transaction.QueryAsync<RetryRow>(
            "SELECT failures + 1 AS failures, queued_at FROM dispatch_deliveries WHERE id = @Id",
            new { lease.Delivery.Id }
        );
        var (failures, queuedAt) = rows.Single();
        var gaveUp = mayGiveUp && now - queuedAt >= Backoff.GiveUpAfter;
        var attempt = new DeliveryAttempt(now, false, failure.Message, failure.HttpStatus);
        var againAt = now + Backoff.After(failures, lease.Delivery.Id);
        await ReturnAsync(transaction, lease.Delivery, attempt, gaveUp ? null : againAt);
        return (failures, gaveUp);
    }

    private async Task ReturnAsync(
        Transaction transaction,
        Delivery delivery,
        DeliveryAttempt attempt,
        DateTimeOffset? againAt
    )
    {
        var status =
            againAt is not null ? DeliveryStatus.Pending
            : attempt.Succeeded ? DeliveryStatus.Delivered
            : DeliveryStatus.Failed;
        var earlier = await transaction.FirstOrDefaultAsync<string>(
            "SELECT attempts FROM dispatch_deliveries WHERE id = @Id",
            new { delivery.Id }
        );
        await transaction.ExecuteAsync(
            """
            UPDATE dispatch_deliveries
            SET status = @status, due_at = @dueAt, lease = NULL, failures = (failures + 1) * @failed,
                attempts = @attempts
            WHERE id = @Id
            """,
            new
            {
                delivery.Id,
                status = status.ToString(),
                dueAt = againAt?.UtcTicks,
                failed = attempt.Succeeded ? 0 : 1,
                attempts = Stored.Json(
                    Stored.Parse<List<DeliveryAttempt>>(earlier!).Append(attempt).TakeLast(AttemptsKept)
                ),
            }
        );
        if (againAt is null)
        {
            await AdvanceAsync(transaction, new LaneRow(delivery.Subscription, delivery.Asset));
        }
    }

    // The first of the lane becomes due, unless it is being sent or is backing off. One that only chose to wait looks
    // again.
    private Task<int[]> AdvanceAsync(Transaction transaction, params IEnumerable<LaneRow> lanes) =>
        transaction.ExecuteManyAsync(
            $"""
            UPDATE dispatch_deliveries SET due_at = @Now
            WHERE id = (SELECT id FROM dispatch_deliveries WHERE {LaneSql} ORDER BY place LIMIT 1)
              AND lease IS NULL AND (due_at IS NULL OR (failures = 0 AND due_at > @Now))
            """,
            lanes.Select(lane => new
            {
                lane.Subscription,
                lane.Asset,
                Now,
            })
        );

    private sealed record DueRow(string Id, bool Enabled);

    private sealed record LaneRow(string Subscription, string Asset);

    private sealed record RetryRow(long Failures, DateTimeOffset QueuedAt);
}
