using SelMaint.Contracts.Api;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Assets;

public enum RegistrationOutcome
{
    Created,
    Saved,

    /// <summary>The samples that recomputing from another start would need have been dropped.</summary>
    StartIsSealed,
}

/// <summary>
/// One asset's facts and what follows from them.
/// <para>
/// Problem: the state, the alerts and the problem at each mission's end must be those of the set of facts, whatever the
/// order and the batches in which they arrive, and however often.
/// </para>
/// <para>
/// Method: facts that come in order are appended. Any other change replays the history from the nearest checkpoint
/// before it, and commits only what differs from the stored results.
/// </para>
/// <para>
/// Limits: one call at a time. After an exception the object may be ahead of the store, and must be thrown away.
/// </para>
/// </summary>
public sealed class AssetLedger(AssetRecord record, IAssetStore store, IComponentHost components)
{
    private AssetProjection? projection;
    private Design? design;

    public AssetRecord Record => record;

    /// <summary>
    /// Puts a registered asset under this version of its design, and recomputes it if that or the rules are newer than
    /// what is stored. It must precede every other call.
    /// </summary>
    public Task FollowAsync(Design current)
    {
        design = current;
        return current.Version > record.DesignVersion || record.RulesVersion < AssetRecord.CurrentRules
            ? RecomputeAsync(record with { DesignVersion = current.Version })
            : Task.CompletedTask;
    }

    public async Task<RegistrationOutcome> RegisterAsync(Registered registered, Design under)
    {
        var before = record.Registered?.Registration;
        if (before is not null && before.SaysTheSameAs(registered.Registration))
        {
            return RegistrationOutcome.Saved;
        }

        if (record.SealedAt is not null && !before!.StartsLike(registered.Registration))
        {
            return RegistrationOutcome.StartIsSealed;
        }

        design = under;
        await RecomputeAsync(record with { Registered = registered, DesignVersion = under.Version });
        return before is null ? RegistrationOutcome.Created : RegistrationOutcome.Saved;
    }

    /// <returns>How many of the facts were new.</returns>
    public async Task<int> AddAsync(List<RecordedFact> received, string? traceParent = null)
    {
        var facts = await WithoutStoredAsync(RecordedFact.Distinct(received));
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

        var change = new AssetChange(record, record with { FactCount = count }, facts) { TraceParent = traceParent };
        var inTime = record.SealedAt is null ? facts : facts.FindAll(recorded => recorded.Verdict != Verdict.TooLate);
        if (design is not null && inTime.Count > 0 && !await TryAppendAsync(change, inTime))
        {
            await ReplayAsync(change, inTime[0].Fact.Time, inTime);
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

        var tracked = projection is null ? null : await projection.ReadAsync();
        if (tracked is null)
        {
            var change = new AssetChange(record, record);
            await ReplayAsync(change, DateTimeOffset.MaxValue, []);
            await CommitAsync(change);
            tracked = await projection!.ReadAsync() ?? throw new AssetMovedException();
        }

        return AssetView.Of(record, projection!, tracked);
    }

    /// <summary>
    /// Makes the latest checkpoint up to this time the start of all replays, which frees the samples before it.
    /// </summary>
    public async Task SealAsync(DateTimeOffset notAfter)
    {
        // A threshold that is still being worked out will need the samples.
        if (design is { AwaitsThresholds: true })
        {
            return;
        }

        var checkpoint = await store.CheckpointAsync(record.Id, notAfter);
        if (checkpoint is not null && checkpoint.Time != record.SealedAt)
        {
            await CommitAsync(new AssetChange(record, record with { SealedAt = checkpoint.Time }));
        }
    }

    private async Task<bool> TryAppendAsync(AssetChange change, List<RecordedFact> facts)
    {
        var results = new ReplayResults();
        if (projection?.Timeline.CanAppend(facts) != true || !await projection.AdvanceAsync(facts, results))
        {
            return false;
        }

        change.Record(projection.Design, results, stored: null);
        return true;
    }

    private async Task RecomputeAsync(AssetRecord changed)
    {
        var change = new AssetChange(record, changed with { RulesVersion = AssetRecord.CurrentRules });
        await ReplayAsync(change, record.SealedAt, []);
        await CommitAsync(change);
    }

    /// <param name="from">The earliest time at which anything may have changed; null for the very start.</param>
    private async Task ReplayAsync(AssetChange change, DateTimeOffset? from, List<RecordedFact> newFacts)
    {
        var hasHistory = record.FactCount > 0;
        var start = hasHistory && from is { } time ? await store.CheckpointAsync(record.Id, time) : null;
        var pages = hasHistory
            ? store.FactsAsync(record.Id, start?.Time ?? DateTimeOffset.MinValue, DateTimeOffset.MaxValue)
            : AsyncEnumerable.Empty<List<RecordedFact>>();
        projection = new AssetProjection(design!, change.After, start, components);

        var results = new ReplayResults();
        var merged = 0;
        await foreach (var page in pages)
        {
            var last = page[^1].Fact.Time;
            for (; merged < newFacts.Count && newFacts[merged].Fact.Time <= last; merged++)
            {
                page.Add(newFacts[merged]);
            }

            page.Sort(RecordedFact.Order);
            await AdvanceAsync(page, results);
        }

        await AdvanceAsync(newFacts[merged..], results);
        change.Record(design!, results, hasHistory ? await store.ResultsAsync(record.Id, start?.Time) : null);
    }

    private async Task AdvanceAsync(List<RecordedFact> facts, ReplayResults results)
    {
        if (!await projection!.AdvanceAsync(facts, results))
        {
            throw new AssetMovedException();
        }
    }

    /// <param name="facts">Distinct and in order.</param>
    private async ValueTask<List<RecordedFact>> WithoutStoredAsync(List<RecordedFact> facts)
    {
        var first = facts[0].Fact.Time;
        var latest = projection?.Timeline.LastTime ?? DateTimeOffset.MaxValue;
        if (record.FactCount == 0 || first > latest)
        {
            return facts;
        }

        var isStored = new bool[facts.Count];
        if (first == latest)
        {
            Mark(projection!.Timeline.LastInstant);
        }
        else
        {
            var lastOld = facts.FindLast(recorded => recorded.Fact.Time <= latest)!;
            await foreach (var page in store.FactsAsync(record.Id, first, lastOld.Fact.Time))
            {
                Mark(page);
            }
        }

        return [.. facts.Where((_, index) => !isStored[index])];

        void Mark(IEnumerable<RecordedFact> stored)
        {
            var places = stored.Select(recorded => facts.BinarySearch(recorded, RecordedFact.Order));
            foreach (var index in places.Where(index => index >= 0))
            {
                isStored[index] = true;
            }
        }
    }

    private async Task CommitAsync(AssetChange change)
    {
        if (!change.IsEmpty)
        {
            record = await store.CommitAsync(change) ? change.After : throw new AssetMovedException();
        }
    }
}
