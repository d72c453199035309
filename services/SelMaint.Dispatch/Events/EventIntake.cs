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

    public async Task AcceptAsync(Transaction transaction, params IEnumerable<PublicEvent> messages)
    {
        var now = clock.GetUtcNow();
        var events = messages.Select(message => NumberedEvent.Of(message, now)).ToList();
        await transaction.LockAssetAsync(events.Select(news => news.Asset));
        await SortInAsync(transaction, [.. events.Select(news => news.Stream).Distinct()], events, skipsGap: false);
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
            await store.WriteAssetAsync(asset, transaction => SortInAsync(transaction, [stream], [], skipsGap: true));
        }
    }

    private static bool Concerns(Subscriber subscriber, NumberedEvent news) =>
        subscriber.Settings.Wants(news.Type)
        && subscriber.Settings.Assets?.Contains(news.Asset) != false
        && !(subscriber.TakesOrders && news is { OrdersNothing: true, Alert.Status: AlertStatus.Open });

    private static async Task RecordAsync(Transaction transaction, List<NumberedEvent> events)
    {
        await AlertTable.RecordAsync(transaction, events.Where(news => news.Alert is not null));
        foreach (var news in events)
        {
            if (news.Plan is { } plan)
            {
                await PlanTable.RecordAsync(transaction, news, plan);
                await new WorkRecords(transaction, news.Asset).Ledger.PlanChangedAsync(plan.MissionEndedAt);
            }
        }
    }

    private static IEnumerable<Delivery> DeliveriesOf(NumberedEvent news, List<Subscriber> all)
    {
        string? cloudEvent = null;
        foreach (var subscriber in all.Where(each => Concerns(each, news)))
        {
            var body = subscriber.TakesOrders ? null : cloudEvent ??= news.ToCloudEvent();
            yield return Delivery.For(
                subscriber.Id,
                news.Id,
                news.Asset,
                news.Type,
                news.Subject,
                body,
                news.TraceParent
            );
        }
    }

    /// <summary>Passes on each event whose turn has come, and then those that were waiting for it.</summary>
    /// <param name="skipsGap">Whether the first that waits in each stream is to wait no longer.</param>
    private async Task SortInAsync(
        Transaction transaction,
        List<string> ids,
        List<NumberedEvent> arrived,
        bool skipsGap
    )
    {
        var streams = await EventStreams.ReadAsync(transaction, ids);
        List<NumberedEvent> inTurn = skipsGap
            ? [.. ids.SelectMany(streams.SkipGap)]
            : [.. arrived.SelectMany(streams.Admit)];
        await streams.WriteAsync(transaction);
        await RecordAsync(transaction, inTurn);
        var all = await subscribers.AllAsync(transaction);
        await queue.AddAsync(transaction, [.. inTurn.SelectMany(news => DeliveriesOf(news, all))]);
    }

    private sealed record StreamRow(string Stream, string Asset);
}
