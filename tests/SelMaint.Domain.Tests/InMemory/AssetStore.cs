using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Tests.InMemory;

/// <summary>
/// One asset's tables. What is read is always a copy, and pages are small, so that their seams are tried.
/// </summary>
internal sealed class AssetStore(Action<object> publish) : IAssetStore
{
    private const int InstantsPerPage = 37;

    private readonly SortedDictionary<long, RecordedFact> facts = [];
    private readonly Dictionary<DateTimeOffset, string> missions = [];

    public AssetRecord Record { get; set; } = AssetRecord.Unknown(AssetId);

    public Dictionary<CycleKey, Cycle> Cycles { get; } = [];

    public List<Checkpoint> Checkpoints { get; } = [];

    public IEnumerable<RecordedFact> Facts => facts.Values.Order(RecordedFact.Order);

    public int Commits { get; private set; }

    public int FactsRead { get; private set; }

    public Task<AssetRecord> RecordAsync(string asset) => Task.FromResult(Record);

    public Task<Checkpoint?> CheckpointAsync(string asset, DateTimeOffset notAfter)
    {
        var latest = Checkpoints.Where(each => each.Time <= notAfter).MaxBy(each => each.Time);
        return Task.FromResult(latest is null ? null : ThroughJson(latest));
    }

    public IAsyncEnumerable<List<RecordedFact>> FactsAsync(
        string asset,
        DateTimeOffset from,
        DateTimeOffset until,
        FactSelection selection = default
    )
    {
        var found = facts
            .Values.Where(each => each.Fact.Time >= from && each.Fact.Time <= until && IsSelected(each.Fact, selection))
            .ToList();
        FactsRead += selection.OnlyReadings ? 0 : found.Count;
        return found
            .GroupBy(each => each.Fact.Time)
            .OrderBy(instant => instant.Key)
            .Chunk(InstantsPerPage)
            .Select(page => page.SelectMany(instant => instant.Select(Stored)).ToList())
            .ToAsyncEnumerable();
    }

    public Task<bool> HasMoreFactsAsync(string asset, DateTimeOffset from, int count) =>
        Task.FromResult(facts.Values.Count(each => each.Fact.Time >= from) > count);

    public Task<StoredResults> ResultsAsync(string asset, DateTimeOffset? since)
    {
        var cycles = Cycles.Where(each => !(each.Value.End?.Time < since)).ToDictionary();
        var digests = missions.Where(each => !(each.Key < since)).ToDictionary();
        return Task.FromResult(new StoredResults(since, cycles, digests));
    }

    public Task<bool> CommitAsync(AssetChange change)
    {
        if (change.Before.Version != Record.Version)
        {
            return Task.FromResult(false);
        }

        Record = change.After;
        foreach (var recorded in change.RemovedBy is null ? [] : facts.Values.ToList())
        {
            recorded.Verdict = Verdict.UnknownAsset;
        }

        foreach (var recorded in change.NewFacts.Concat(change.Rejudged))
        {
            facts[recorded.Number] = Stored(recorded);
        }

        Commits++;
        Checkpoints.RemoveAll(each => each.Time < Record.SealedAt);
        Checkpoints.RemoveAll(each => each.Time.UtcTicks > change.DropCheckpointsAfter);
        Checkpoints.AddRange(change.Checkpoints.Select(ThroughJson));
        change.Cycles.ForEach(each => Put(Cycles, each.Key, each.Cycle is null ? null : ThroughJson(each.Cycle)));
        change.Missions.ForEach(each => Put(missions, each.EndedAt, each.Digest));
        change.Messages.ForEach(publish);
        return Task.FromResult(true);
    }

    private static bool IsSelected(AssetFact fact, FactSelection selection) =>
        fact.Meter is not null
        || (
            selection.OnlyReadings
                ? fact is Retirement
                : fact is not SensorReading sample || (selection.Component ?? sample.Component) == sample.Component
        );

    private static void Put<TKey, TValue>(Dictionary<TKey, TValue> table, TKey key, TValue? value)
        where TKey : notnull
    {
        table.Remove(key);
        if (value is not null)
        {
            table[key] = value;
        }
    }

    private static RecordedFact Stored(RecordedFact recorded) =>
        new(recorded.Fact, recorded.SentBy)
        {
            Role = recorded.Role,
            ReportsWorkSince = recorded.ReportsWorkSince,
            Number = recorded.Number,
            Verdict = recorded.Verdict,
            StoredVerdict = recorded.Verdict,
        };
}
