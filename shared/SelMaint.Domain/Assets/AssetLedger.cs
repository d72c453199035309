using SelMaint.Contracts.Api;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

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
/// before it, and commits only what differs from the stored results. Where time alone changes an asset, each commit
/// says when that will next happen, and the asset needs no attention until then.
/// </para>
/// <para>
/// Limits: one call at a time. After an exception the object may be ahead of the store, and must be thrown away.
/// </para>
/// </summary>
public sealed class AssetLedger(AssetRecord record, IAssetStore store, IComponentHost components)
{
    private AssetProjection? projection;
    private Design? design;
    private DateTimeOffset now;

    public AssetRecord Record => record;

    /// <summary>
    /// Brings a registered asset up to this version of its design, to this release's rules and to this time. It must
    /// precede every other call.
    /// </summary>
    public async ValueTask FollowAsync(Design current, DateTimeOffset time)
    {
        design = current;
        now = Times.Later(time, record.Schedule?.ClockAt);
        if (current.Version > record.DesignVersion || record.RulesVersion < AssetRecord.CurrentRules)
        {
            await RecomputeAsync(record with { DesignVersion = current.Version });
        }

        if (record.Schedule?.WakeAt <= now)
        {
            await WakeAsync();
        }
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
        now = Times.Later(registered.At, record.Schedule?.ClockAt);
        await RecomputeAsync(record with { Registered = registered, DesignVersion = under.Version });
        return before is null ? RegistrationOutcome.Created : RegistrationOutcome.Saved;
    }

    /// <summary>
    /// Takes back the registration of an asset that should not have had one. Its alerts and plans are withdrawn, and
    /// its facts wait as they did before.
    /// </summary>
    /// <returns>False if it is not registered.</returns>
    /// <exception cref="ConflictException">Its state could not be computed again from its facts.</exception>
    public async Task<bool> RemoveAsync(string by)
    {
        if (design is null)
        {
            return false;
        }

        if (record.SealedAt is not null)
        {
            throw new ConflictException(
                "The asset's early sensor samples have been dropped, so removing it would lose its state. "
                    + "Retire it instead."
            );
        }

        var removed = record with { Registered = null, DesignVersion = null, Schedule = null };
        var change = new AssetChange(record, removed) { RemovedBy = by };
        change.Record(design, new ReplayResults(), await store.ResultsAsync(record.Id, null));
        change.RecordRetirement(null);
        var history = store.FactsAsync(record.Id, DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        change.Rejudged = await UnregisteredFacts.RetractAsync(history, []);
        await CommitAsync(change);
        design = null;
        projection = null;
        return true;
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
        if (design is null)
        {
            var stored =
                record.FactCount > 0
                    ? store.FactsAsync(record.Id, facts[0].Fact.Time, facts[^1].Fact.Time)
                    : AsyncEnumerable.Empty<List<RecordedFact>>();
            change.Rejudged = await UnregisteredFacts.RetractAsync(stored, facts);
        }
        else if (inTime.Count > 0 && !await TryAppendAsync(change, inTime))
        {
            await ReplayAsync(change, await StartForAsync(inTime), inTime);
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

        if (projection is not null && await AssetView.ReadAsync(record, projection, now) is { } view)
        {
            return view;
        }

        await ReloadAsync(record);
        return await AssetView.ReadAsync(record, projection!, now) ?? throw new AssetMovedException();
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

    private async Task WakeAsync()
    {
        var schedule = record.Schedule!;

        // After an outage only the latest break is begun, as only its plan could be followed.
        if (schedule.NextBreakAt <= now && PeriodicBreaks.Of(design!, record) is { } breaks)
        {
            await AddAsync([new RecordedFact(PeriodicBreaks.EndAt(breaks.LatestAt(now)), PeriodicBreaks.Sender)]);
            schedule = schedule with { NextBreakAt = null };
        }

        var woken = record with { Schedule = schedule };
        var change = new AssetChange(record, woken);
        if (projection is not null && await TryFinishAsync(change, new ReplayResults(), null))
        {
            await CommitAsync(change);
        }
        else
        {
            await ReloadAsync(woken);
        }
    }

    private async Task<bool> TryAppendAsync(AssetChange change, List<RecordedFact> facts)
    {
        var results = new ReplayResults();
        return projection?.CanAppend(facts) == true
            && await projection.AdvanceAsync(new FactPage(facts), results)
            && await TryFinishAsync(change, results, stored: null);
    }

    private async Task RecomputeAsync(AssetRecord changed)
    {
        var change = new AssetChange(record, changed with { RulesVersion = AssetRecord.CurrentRules });
        await ReplayAsync(change, await CheckpointAsync(record.SealedAt), []);
        await CommitAsync(change);
    }

    private async Task ReloadAsync(AssetRecord changed)
    {
        var change = new AssetChange(record, changed);
        await ReplayAsync(change, await CheckpointAsync(DateTimeOffset.MaxValue), []);
        await CommitAsync(change);
    }

    /// <summary>The latest checkpoint that these facts leave true.</summary>
    private async Task<Checkpoint?> StartForAsync(List<RecordedFact> facts)
    {
        var nearest = await CheckpointAsync(facts[0].Fact.Time);
        return nearest is { RetiredAt: null, Readings: { } readings } && readings.MayBeOverturnedBy(facts)
            ? await CheckpointAsync(new[] { readings.SettledUntil, record.SealedAt }.Max())
            : nearest;
    }

    private async Task<Checkpoint?> CheckpointAsync(DateTimeOffset? notAfter) =>
        record.FactCount > 0 && notAfter is { } time ? await store.CheckpointAsync(record.Id, time) : null;

    /// <param name="start">Null for the registration.</param>
    private async Task ReplayAsync(AssetChange change, Checkpoint? start, List<RecordedFact> newFacts)
    {
        var origin = new AssetOrigin(design!, record.Id, change.After.Registered!, start);
        var pages = new FactPages(record.FactCount > 0 ? store : null, origin, newFacts);
        projection = new AssetProjection(origin, components);
        var results = new ReplayResults();
        await foreach (var page in pages.ReadAsync(DateTimeOffset.MaxValue))
        {
            if (!await projection.AdvanceAsync(page, results))
            {
                throw new AssetMovedException();
            }
        }

        // Only the calendar gives an asset without facts anything to overturn.
        var hasResults = record.FactCount > 0 || record.Schedule is not null;
        var stored = hasResults ? await store.ResultsAsync(record.Id, start?.Time) : null;
        if (!await TryFinishAsync(change, results, stored))
        {
            throw new AssetMovedException();
        }
    }

    /// <summary>Runs the clock on from the latest fact, and records all that has changed.</summary>
    /// <returns>False if a component's state has been lost. Nothing was recorded then.</returns>
    private async ValueTask<bool> TryFinishAsync(AssetChange change, ReplayResults results, StoredResults? stored)
    {
        var timeline = projection!.Timeline;
        if (timeline.Calendar is not null && !await projection.AdvanceClockAsync(now, results))
        {
            return false;
        }

        if (timeline.RetiredAt is { } retiredAt)
        {
            results.Retire(retiredAt);
        }

        change.Record(projection.Design, results, stored);
        change.RecordRetirement(timeline.RetiredAt);
        change.RecordSchedule(projection, now);
        return true;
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
