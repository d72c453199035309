using System.Runtime.InteropServices;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>
/// Reads an asset's facts from an origin onwards, a page at a time, each with the readings that follow it. Those come
/// from the next page where it has enough, so only a history with sparse readings is asked for them apart.
/// </summary>
/// <param name="store">Null if the asset has no stored facts.</param>
/// <param name="newFacts">In order. They are not stored yet, and are merged in.</param>
internal sealed class FactPages(IAssetStore? store, AssetOrigin origin, List<RecordedFact> newFacts)
{
    private readonly Queue<List<RecordedFact>> ahead = new();
    private DateTimeOffset aheadUntil = DateTimeOffset.MinValue;

    /// <summary>Stored facts with a higher number are passed over.</summary>
    public long? LastNumber { get; init; }

    /// <summary>At least one page, which may be empty.</summary>
    public async IAsyncEnumerable<FactPage> ReadAsync(DateTimeOffset until, FactSelection selection = default)
    {
        List<RecordedFact>? page = null;
        await foreach (var next in MergedAsync(origin.FactsFrom, until, selection))
        {
            if (page is not null)
            {
                yield return new FactPage(page, await ReadingsAfterAsync(page[^1].Fact.Time, next));
            }

            page = next;
        }

        yield return new FactPage(page ?? [], await ReadingsAfterAsync(until, []));
    }

    private async Task<List<RecordedFact>> ReadingsAfterAsync(DateTimeOffset time, List<RecordedFact> nextPage)
    {
        if (origin.Design.CountsCalendar)
        {
            return [];
        }

        while (ahead.TryPeek(out var instant) && instant[0].Fact.Time <= time)
        {
            ahead.Dequeue();
        }

        aheadUntil = Times.Later(aheadUntil, time);
        Extend(nextPage);
        if (ahead.Count < MeterReadings.Lookahead && aheadUntil < DateTimeOffset.MaxValue)
        {
            await ReadAheadAsync();
        }

        return [.. ahead.Take(MeterReadings.Lookahead).SelectMany(instant => instant)];
    }

    private async Task ReadAheadAsync()
    {
        await foreach (var page in MergedAsync(aheadUntil, DateTimeOffset.MaxValue, new(OnlyReadings: true)))
        {
            Extend(page);
            if (ahead.Count >= MeterReadings.Lookahead)
            {
                return;
            }
        }

        aheadUntil = DateTimeOffset.MaxValue;
    }

    // A fact with a reading goes before any without one that it conflicts with, so these can be judged by themselves.
    private void Extend(List<RecordedFact> page)
    {
        var bearing = page.Where(recorded => recorded.BearsOnReadings && recorded.Fact.Time > aheadUntil);
        foreach (var instant in bearing.GroupBy(recorded => recorded.Fact.Time).Select(facts => facts.ToList()))
        {
            Verdicts.Give(CollectionsMarshal.AsSpan(instant), origin.Design, origin.Registration.Since);
            if (instant.Exists(recorded => recorded.Applies))
            {
                ahead.Enqueue(instant);
            }
        }

        aheadUntil = Times.Later(aheadUntil, page.LastOrDefault()?.Fact.Time);
    }

    /// <summary>No page is empty. New facts after the last stored one join the last page.</summary>
    private async IAsyncEnumerable<List<RecordedFact>> MergedAsync(
        DateTimeOffset from,
        DateTimeOffset until,
        FactSelection selection
    )
    {
        var pending = new Queue<RecordedFact>(
            newFacts.Where(each => each.Fact.Time >= from && each.Fact.Time <= until)
        );
        var stored = store?.FactsAsync(origin.Asset, from, until, selection);
        List<RecordedFact> page = [];
        await foreach (var next in stored ?? AsyncEnumerable.Empty<List<RecordedFact>>())
        {
            if (LastNumber is { } last && next.RemoveAll(each => each.Number > last) > 0 && next.Count == 0)
            {
                continue;
            }

            if (page.Count > 0)
            {
                yield return Completed(page, before: next[0].Fact.Time);
            }

            page = next;
        }

        if (page.Count + pending.Count > 0)
        {
            yield return Completed(page, before: null);
        }

        List<RecordedFact> Completed(List<RecordedFact> facts, DateTimeOffset? before)
        {
            while (pending.TryPeek(out var recorded) && !(recorded.Fact.Time >= before))
            {
                facts.Add(pending.Dequeue());
            }

            facts.Sort(RecordedFact.Order);
            return facts;
        }
    }
}
