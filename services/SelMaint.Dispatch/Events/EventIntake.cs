using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Completions;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Orders;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Events;

/// <summary>
/// Puts events from the bus back in order and queues them for their subscribers. An event that comes before its turn
/// waits for the missing one, but not for ever: that one may be parked, and then goes out late rather than never.
/// </summary>
internal sealed class EventIntake(Store store, Subscribers subscribers, DeliveryQueue queue, TimeProvider clock)
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private const int ReleasesPerRound = 500;

    public async Task AcceptAsync(Transaction transaction, PublicEvent message)
    {
        var news = NumberedEvent.Of(message, clock.GetUtcNow());
        await transaction.LockAssetAsync(news.Asset);
        var passed = await transaction.FirstOrDefaultAsync<long>(
            "SELECT sequence FROM dispatch_streams WHERE stream = @Stream",
            new { news.Stream }
        );
        if (news.Sequence <= passed + 1)
        {
            await PassOnAsync(transaction, news);
            return;
        }

        await transaction.ExecuteAsync(
            """
            INSERT INTO dispatch_early_events (stream, sequence, asset, received_at, event)
            VALUES (@Stream, @Sequence, @Asset, @now, @json)
            ON CONFLICT DO NOTHING
            """,
            new
            {
                news.Stream,
                news.Sequence,
                news.Asset,
                now = news.Time.UtcTicks,
                json = Stored.Json(news),
            }
        );
    }

    public async Task ReleaseOverdueAsync()
    {
        var overdue = await store.QueryAsync<StreamRow>(
            $"""
            SELECT DISTINCT stream, asset FROM dispatch_early_events
            WHERE received_at <= @limit LIMIT {ReleasesPerRound}
            """,
            new { limit = (clock.GetUtcNow() - LongestWait).UtcTicks }
        );
        foreach (var (stream, asset) in overdue)
        {
            await store.WriteAssetAsync(asset, async transaction =>
                await PassOnAsync(transaction, await TakeEarlyAsync(transaction, stream, long.MaxValue))
            );
        }
    }

    private static async Task<NumberedEvent?> TakeEarlyAsync(Transaction transaction, string stream, long atMost) =>
        await transaction.FirstOrDefaultAsync<string>(
            """
            DELETE FROM dispatch_early_events
            WHERE stream = @stream AND sequence = (SELECT MIN(sequence) FROM dispatch_early_events
                WHERE stream = @stream AND sequence <= @atMost)
            RETURNING event
            """,
            new { stream, atMost }
        )
            is { } json
            ? Stored.Parse<NumberedEvent>(json)
            : null;

    private static bool Concerns(Subscriber subscriber, NumberedEvent news) =>
        subscriber.Settings.Wants(news.Type)
        && subscriber.Settings.Assets?.Contains(news.Asset) != false
        && !(subscriber.TakesOrders && news is { OrdersNothing: true, Alert.Status: AlertStatus.Open });

    private static async Task RecordAsync(Transaction transaction, NumberedEvent news)
    {
        if (news.Alert is { } alert)
        {
            await AlertTable.RecordAsync(transaction, news, alert);
        }
        else if (news.Plan is { } plan)
        {
            await PlanTable.RecordAsync(transaction, news, plan);
            await new WorkRecords(transaction, news.Asset).Ledger.PlanChangedAsync(plan.MissionEndedAt);
        }
    }

    /// <summary>Passes on the event, and then those that were waiting for it.</summary>
    private async Task PassOnAsync(Transaction transaction, NumberedEvent? first)
    {
        var all = await subscribers.AllAsync(transaction);
        for (
            var news = first;
            news is not null;
            news = await TakeEarlyAsync(transaction, news.Stream, news.Sequence + 1)
        )
        {
            await transaction.ExecuteAsync(
                """
                INSERT INTO dispatch_streams (stream, sequence) VALUES (@Stream, @Sequence)
                ON CONFLICT (stream) DO UPDATE SET sequence = excluded.sequence
                WHERE dispatch_streams.sequence < excluded.sequence
                """,
                new { news.Stream, news.Sequence }
            );
            await RecordAsync(transaction, news);
            string? cloudEvent = null;
            foreach (var subscriber in all.Where(each => Concerns(each, news)))
            {
                var body = subscriber.TakesOrders ? null : cloudEvent ??= news.ToCloudEvent();
                await queue.AddAsync(
                    transaction,
                    Delivery.For(subscriber.Id, news.Id, news.Asset, news.Type, news.Subject, body, news.TraceParent)
                );
            }
        }
    }

    private sealed record StreamRow(string Stream, string Asset);
}
