using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>
/// An asset's store, with the end of its history in memory once facts have come late. A source that was late tends to
/// stay so, and its next facts then replay only the few since, and read nothing.
/// </summary>
/// <param name="room">How many facts it may hold just now.</param>
internal sealed class RecentHistory(IAssetStore store, Func<int> room) : IAssetStore
{
    private Held? held;

    /// <summary>The most by which facts have been late while it has held any.</summary>
    public TimeSpan Lateness { get; private set; }

    public void Forget()
    {
        held = null;
        Lateness = default;
    }

    /// <summary>Takes over from a replay that has been committed.</summary>
    /// <param name="facts">All from the start on, in order.</param>
    /// <param name="results">Those from the start on, at least.</param>
    public void Hold(Checkpoint start, IEnumerable<RecordedFact> facts, StoredResults results, TimeSpan lateness)
    {
        held = new Held(start, [.. facts], Since(start.Time, results));
        Lateness = lateness;
        ForgetIfLong();
    }

    /// <summary>Whether a replay from this time would read nothing.</summary>
    public bool Has(DateTimeOffset? time) => held?.Start.Time <= time;

    public Task<AssetRecord> RecordAsync(string asset) => store.RecordAsync(asset);

    public async Task<Checkpoint?> CheckpointAsync(string asset, DateTimeOffset notAfter) =>
        Has(notAfter) ? held!.Start : await store.CheckpointAsync(asset, notAfter);

    public IAsyncEnumerable<List<RecordedFact>> FactsAsync(
        string asset,
        DateTimeOffset from,
        DateTimeOffset until,
        FactSelection selection = default
    )
    {
        if (!Has(from))
        {
            return store.FactsAsync(asset, from, until, selection);
        }

        var page = held!.Facts.FindAll(each => each.Fact.Time >= from && each.Fact.Time <= until);
        List<RecordedFact>[] pages = page is [] ? [] : [page.ConvertAll(each => each.AsStored())];
        return pages.ToAsyncEnumerable();
    }

    public async Task<bool> HasMoreFactsAsync(string asset, DateTimeOffset from, int count) =>
        !Has(from) && await store.HasMoreFactsAsync(asset, from, count);

    public async Task<StoredResults> ResultsAsync(string asset, DateTimeOffset? since) =>
        Has(since) ? Since(since!.Value, held!.Results) : await store.ResultsAsync(asset, since);

    /// <summary>Only what is appended can be followed here. After any other change it must be told anew.</summary>
    public async Task<bool> CommitAsync(AssetChange change)
    {
        if (held is not null && change.IsAppend)
        {
            held.Facts.AddRange(change.NewFacts);
            change.ApplyTo(held.Results);
            ForgetIfLong();
        }
        else
        {
            Forget();
        }

        return await store.CommitAsync(change);
    }

    private static StoredResults Since(DateTimeOffset time, StoredResults results) =>
        new(
            time,
            results.Cycles.Where(each => !(each.Value.End?.Time < time)).ToDictionary(),
            results.MissionDigests.Where(each => each.Key >= time).ToDictionary()
        );

    private void ForgetIfLong()
    {
        if (held!.Facts.Count + held.Start.Components.Count > room())
        {
            Forget();
        }
    }

    private sealed record Held(Checkpoint Start, List<RecordedFact> Facts, StoredResults Results);
}
