using SelMaint.Contracts.Api;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;
using SelMaint.Platform;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// One asset's facts and what follows from them. Facts that come in order are appended. Any other change replays the
/// history from the nearest checkpoint before it, and commits only the difference; so the state is that of the set of
/// facts, however they arrived. After an exception the object may be ahead of the store and must be thrown away.
/// </summary>
internal sealed class AssetLedger(
    AssetRecord record,
    AssetTables tables,
    AssetCommitter committer,
    DesignCatalog designs,
    IGrainFactory grains
)
{
    private LiveAsset? live;
    private Design? design;

    public AssetRecord Record => record;

    /// <summary>Recomputes everything if the design has a new version.</summary>
    public async ValueTask FollowDesignAsync(long designEpoch)
    {
        if (record.Registered is { } registered)
        {
            design = await designs.LatestAsync(registered.Registration.Design, designEpoch);
            if (design is null || design.Version < record.DesignVersion)
            {
                // Another silo has seen a newer version than this call knows of.
                design = await designs.GetAsync(registered.Registration.Design, record.DesignVersion!.Value);
            }

            if (design.Version > record.DesignVersion)
            {
                await RecomputeAsync(record with { DesignVersion = design.Version });
            }
        }
    }

    public Task RegisterAsync(Registered registered, Design under)
    {
        design = under;
        return RecomputeAsync(record with { Registered = registered, DesignVersion = under.Version });
    }

    /// <returns>How many of the facts were new.</returns>
    public async Task<int> AddAsync(List<RecordedFact> received, string? traceParent)
    {
        var facts = await WithoutKnownAsync(received);
        if (facts.Count == 0)
        {
            return 0;
        }

        var count = record.FactCount;
        foreach (var recorded in facts)
        {
            recorded.Number = ++count;
            recorded.Verdict = recorded.Fact.Time < record.SealedAt ? Verdict.TooLate : Verdict.UnknownAsset;
        }

        var change = new AssetChange(record, record with { FactCount = count }, facts, traceParent);
        var inTime = record.SealedAt is null ? facts : facts.FindAll(recorded => recorded.Verdict != Verdict.TooLate);
        if (design is not null && inTime.Count > 0)
        {
            var findings = new Findings();
            if (live is not null && live.Timeline.CanAppend(inTime) && await live.AdvanceAsync(inTime, findings))
            {
                change.Record(design, findings, null);
            }
            else
            {
                await ReplayAsync(change, inTime[0].Fact.Time, inTime);
            }
        }

        await CommitAsync(change);
        return facts.Count;
    }

    /// <returns>Null if the asset is not registered.</returns>
    public async Task<AssetView?> ViewAsync()
    {
        if (design is null)
        {
            return null;
        }

        if (live is null || await live.ReadAsync() is not { } tracks)
        {
            var change = new AssetChange(record, record, []);
            await ReplayAsync(change, DateTimeOffset.MaxValue, []);
            await CommitAsync(change);
            tracks = await live!.ReadAsync() ?? throw Displaced();
        }

        return AssetView.Of(record, live, tracks);
    }

    /// <summary>
    /// Makes the latest checkpoint up to this time the start of all replays, which frees the samples before it.
    /// </summary>
    public async Task SealAsync(DateTimeOffset notAfter)
    {
        // A threshold that is still being worked out will need the samples.
        if (
            design is not { AwaitsThresholds: true }
            && await tables.CheckpointAsync(record.Id, notAfter) is { } checkpoint
            && checkpoint.Time != record.SealedAt
        )
        {
            await CommitAsync(new AssetChange(record, record with { SealedAt = checkpoint.Time }, []));
        }
    }

    public Task ReleaseAsync() => live?.ReleaseAsync() ?? Task.CompletedTask;

    private static UnavailableException Displaced() => new("The asset is moving between silos.");

    private async Task RecomputeAsync(AssetRecord changed)
    {
        var change = new AssetChange(record, changed, []);
        await ReplayAsync(change, record.SealedAt, []);
        await CommitAsync(change);
    }

    /// <param name="from">The earliest time at which anything may have changed; null for the very start.</param>
    private async Task ReplayAsync(AssetChange change, DateTimeOffset? from, List<RecordedFact> newFacts)
    {
        var hasHistory = record.FactCount > 0;
        var start = hasHistory && from is { } time ? await tables.CheckpointAsync(record.Id, time) : null;
        var componentGrains =
            live is not null && live.Design == design
                ? live.Grains
                :
                [
                    .. design!.Problem.Components.Select(component =>
                        grains.GetGrain<IComponentGrain>($"{record.Id}\n{component.Id}")
                    ),
                ];
        live = new LiveAsset(design!, change.After, start, componentGrains);

        var findings = new Findings();
        var merged = 0;
        if (hasHistory)
        {
            await foreach (
                var page in tables.FactsAsync(
                    record.Id,
                    start?.Time ?? DateTimeOffset.MinValue,
                    DateTimeOffset.MaxValue
                )
            )
            {
                for (
                    var last = page[^1].Fact.Time;
                    merged < newFacts.Count && newFacts[merged].Fact.Time <= last;
                    merged++
                )
                {
                    page.Add(newFacts[merged]);
                }

                page.Sort();
                await AdvanceAsync(page);
                findings.Rejudged.AddRange(
                    page.Where(recorded => recorded.StoredVerdict is { } stored && stored != recorded.Verdict)
                );
            }
        }

        await AdvanceAsync(newFacts[merged..]);
        change.Record(live.Design, findings, hasHistory ? await tables.FindingsAsync(record.Id, start?.Time) : null);

        async Task AdvanceAsync(List<RecordedFact> facts) =>
            _ = await live.AdvanceAsync(facts, findings) ? true : throw Displaced();
    }

    /// <summary>The facts in order, without repeats and without those already stored.</summary>
    private async ValueTask<List<RecordedFact>> WithoutKnownAsync(List<RecordedFact> received)
    {
        received.Sort();
        var facts = received.Where((recorded, i) => i == 0 || received[i - 1].CompareTo(recorded) != 0).ToList();
        var latest = live?.Timeline.LastInstant is [var last, ..] ? last.Fact.Time : DateTimeOffset.MaxValue;
        if (record.FactCount == 0 || facts[0].Fact.Time > latest)
        {
            return facts;
        }

        var known = new HashSet<RecordedFact>();
        if (facts[0].Fact.Time == latest)
        {
            Mark(live!.Timeline.LastInstant);
        }
        else
        {
            var lastOld = facts.FindLast(recorded => recorded.Fact.Time <= latest)!;
            await foreach (var page in tables.FactsAsync(record.Id, facts[0].Fact.Time, lastOld.Fact.Time))
            {
                Mark(page);
            }
        }

        return facts.FindAll(recorded => !known.Contains(recorded));

        void Mark(IEnumerable<RecordedFact> stored) =>
            known.UnionWith(
                stored
                    .Select(recorded => facts.BinarySearch(recorded))
                    .Where(found => found >= 0)
                    .Select(found => facts[found])
            );
    }

    private async Task CommitAsync(AssetChange change)
    {
        if (!change.IsEmpty)
        {
            record = await committer.CommitAsync(change) ? change.After : throw Displaced();
        }
    }
}
