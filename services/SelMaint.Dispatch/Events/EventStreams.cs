using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Events;

/// <summary>
/// How far some numbered streams have been passed on, and the events that wait in them. The caller holds their assets'
/// locks from reading to writing.
/// </summary>
internal sealed class EventStreams
{
    private readonly Dictionary<string, long> stored;
    private readonly HashSet<Place> storedEarly;
    private readonly Dictionary<string, long> passed;
    private readonly Dictionary<Place, NumberedEvent> early;

    private EventStreams(List<Place> places, IEnumerable<NumberedEvent> waiting)
    {
        stored = places.ToDictionary(place => place.Stream, place => place.Sequence);
        passed = new(stored);
        early = waiting.ToDictionary(news => new Place(news.Stream, news.Sequence));
        storedEarly = [.. early.Keys];
    }

    public static async Task<EventStreams> ReadAsync(Transaction transaction, List<string> ids)
    {
        var places = await transaction.QueryAmongAsync<Place>(
            "SELECT stream, sequence FROM dispatch_streams WHERE stream",
            ids
        );
        var waiting = await transaction.QueryAmongAsync<string>(
            "SELECT event FROM dispatch_early_events WHERE stream",
            ids
        );
        return new EventStreams(places, waiting.Select(Stored.Parse<NumberedEvent>));
    }

    /// <returns>The events whose turn has come with it.</returns>
    public List<NumberedEvent> Admit(NumberedEvent news)
    {
        if (news.Sequence <= passed.GetValueOrDefault(news.Stream) + 1)
        {
            return PassFrom(news);
        }

        early.TryAdd(new Place(news.Stream, news.Sequence), news);
        return [];
    }

    /// <returns>The first event that waits in the stream, and those that follow it without a gap.</returns>
    public List<NumberedEvent> SkipGap(string stream)
    {
        var first = early.Keys.Where(place => place.Stream == stream).MinBy(place => place.Sequence);
        return first is not null && early.Remove(first, out var news) ? PassFrom(news) : [];
    }

    public async Task WriteAsync(Transaction transaction)
    {
        var moved = passed
            .Where(each => each.Value != stored.GetValueOrDefault(each.Key))
            .ToLookup(each => stored.ContainsKey(each.Key), each => new Place(each.Key, each.Value));
        await transaction.InsertManyAsync("dispatch_streams", moved[false]);
        await transaction.ExecuteManyAsync(
            "UPDATE dispatch_streams SET sequence = @Sequence WHERE stream = @Stream",
            moved[true]
        );
        await transaction.ExecuteManyAsync(
            "DELETE FROM dispatch_early_events WHERE stream = @Stream AND sequence = @Sequence",
            storedEarly.Except(early.Keys)
        );
        await transaction.InsertManyAsync(
            "dispatch_early_events",
            from each in early
            where !storedEarly.Contains(each.Key)
            select new
            {
                each.Key.Stream,
                each.Key.Sequence,
                each.Value.Asset,
                ReceivedAt = each.Value.Time,
                Event = Stored.Json(each.Value),
            }
        );
    }

    private List<NumberedEvent> PassFrom(NumberedEvent first)
    {
        List<NumberedEvent> run = [first];
        while (early.Remove(new Place(first.Stream, run[^1].Sequence + 1), out var next))
        {
            run.Add(next);
        }

        passed[first.Stream] = Math.Max(passed.GetValueOrDefault(first.Stream), run[^1].Sequence);
        return run;
    }

    private sealed record Place(string Stream, long Sequence);
}
