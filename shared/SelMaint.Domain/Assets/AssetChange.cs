using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>All that one call changes about one asset, to be committed whole or not at all.</summary>
public sealed class AssetChange
{
    // Stands for the digest of a mission whose plan waits for a threshold.
    private const string Held = "held";

    // Keeps a long history from becoming one message that takes minutes to handle.
    private const int WorkPerMessage = 1_000;

    internal AssetChange(AssetRecord before, AssetRecord after, IReadOnlyList<RecordedFact>? newFacts = null)
    {
        Before = before;
        After = after with { Version = before.Version + 1 };
        NewFacts = newFacts ?? [];
    }

    public AssetRecord Before { get; }

    public AssetRecord After { get; }

    public IReadOnlyList<RecordedFact> NewFacts { get; }

    /// <summary>The trace that the messages continue.</summary>
    public string? TraceParent { get; internal init; }

    public IReadOnlyList<RecordedFact> Rejudged { get; private set; } = [];

    public IReadOnlyList<Checkpoint> Checkpoints { get; private set; } = [];

    /// <summary>After a replay, the stored checkpoints later than this many ticks no longer hold.</summary>
    public long? DropCheckpointsAfter { get; private set; }

    public List<CycleChange> Cycles { get; } = [];

    public List<MissionChange> Missions { get; } = [];

    public List<object> Messages { get; } = [];

    internal bool IsEmpty =>
        After with { Version = Before.Version } == Before
        && NewFacts.Count + Rejudged.Count + Checkpoints.Count + Cycles.Count + Missions.Count == 0;

    private bool IsUpgrade => Before.RulesVersion != After.RulesVersion;

    /// <summary>Works out what to store and to publish: how the results differ from those that they replace.</summary>
    /// <param name="stored">Null if the facts only added to the history.</param>
    internal void Record(Design design, ReplayResults results, StoredResults? stored)
    {
        Rejudged = results.Rejudged;
        Checkpoints = results.Checkpoints;
        DropCheckpointsAfter = stored is null ? null : stored.Since?.UtcTicks ?? -1;
        if (results.Maintenance.Count > 0)
        {
            RecordMaintenance(results.Maintenance);
        }

        if (stored is not null || results.Cycles.Count + results.Missions.Count > 0)
        {
            RecordCycles(design, results.Cycles, stored?.Cycles ?? []);
            RecordMissions(design, results, stored?.MissionDigests ?? []);
        }
    }

    /// <param name="alike">Facts of one component, time and action.</param>
    private static RecordedWork WorkOf(IEnumerable<RecordedFact> alike)
    {
        var counted = alike.FirstOrDefault(recorded => recorded.Applies);
        var retracted = alike.FirstOrDefault(recorded => recorded.Verdict == Verdict.Retracted);
        var telling = counted ?? retracted ?? alike.First();
        var status =
            counted is not null ? RecordedWorkStatus.Counted
            : retracted is not null ? RecordedWorkStatus.Retracted
            : RecordedWorkStatus.NotCounted;
        var work = (MaintenanceDone)telling.Fact;
        return new RecordedWork(work.Component, work.Time, work.Action, status, telling.SentBy, work.Meter);
    }

    private void RecordMaintenance(List<RecordedFact> facts)
    {
        var changed = facts
            .GroupBy(recorded => (MaintenanceDone)recorded.Fact with { Meter = null })
            .Where(alike => IsUpgrade || alike.Any(recorded => recorded.StoredVerdict != recorded.Verdict))
            .Select(WorkOf);
        foreach (var part in changed.Chunk(WorkPerMessage))
        {
            Messages.Add(new MaintenanceChanged(After.Id, After.Version, part) { IsRestatement = IsUpgrade });
        }
    }

    private void RecordCycles(Design design, Dictionary<CycleKey, Cycle> found, Dictionary<CycleKey, Cycle> stored)
    {
        var conditions = new List<CycleCondition>();

        // Until a threshold is known its alerts stand as they are, so that none is withdrawn only to be raised again.
        foreach (var key in found.Keys.Union(stored.Keys).Where(key => !design.AwaitsThresholdOf(key.Component)))
        {
            var was = stored.GetValueOrDefault(key);
            var now = found.GetValueOrDefault(key);
            if (was == now)
            {
                continue;
            }

            Cycles.Add(new CycleChange(key, now));
            if ((was?.Crossing ?? now?.Crossing) is not null)
            {
                var actions = design.TryFind(key.Component, out var position)
                    ? design.TypeAt(position).ActionIds()
                    : null;
                conditions.Add(
                    new CycleCondition(key.Component, key.StartedAt, now?.Crossing, now?.End?.Time, actions)
                );
            }
        }

        if (conditions.Count > 0)
        {
            Messages.Add(new ConditionChanged(After.Id, After.Version, conditions));
        }
    }

    private void RecordMissions(Design design, ReplayResults results, Dictionary<DateTimeOffset, string> stored)
    {
        var found = results.Missions;
        var standing = found.Select(mission => mission.EndedAt).ToHashSet();
        var corrected = results
            .RetractedEnds.Where(end => !standing.Contains(end.Time))
            .ToLookup(end => end.Mission, end => end.Time);

        // A new version of the design or of the rules reissues nothing: issued plans stay as they were made.
        var keepsPlans =
            Before.Registered == After.Registered && (Before.DesignVersion != After.DesignVersion || IsUpgrade);
        foreach (var mission in found.Where(mission => stored.GetValueOrDefault(mission.EndedAt) != mission.Digest))
        {
            var isDue = !keepsPlans || stored.GetValueOrDefault(mission.EndedAt, Held) == Held;
            Missions.Add(new MissionChange(mission.EndedAt, isDue && design.HoldsPlans ? Held : mission.Digest));
            if (isDue && !design.HoldsPlans)
            {
                var retractedEnds = corrected.Contains(mission.Mission) ? corrected[mission.Mission].ToList() : null;
                Messages.Add(Announce(design, mission) with { RetractedEnds = retractedEnds });
            }
        }

        foreach (var endedAt in keepsPlans ? [] : stored.Keys.Except(standing))
        {
            Missions.Add(new MissionChange(endedAt, null));
            Messages.Add(new MissionEndRetracted(After.Id, endedAt, After.Version));
        }
    }

    private MissionEnded Announce(Design design, MissionState mission) =>
        new(After.Id, mission.EndedAt, After.Version, mission.Mission, design.Id, design.Version, mission.Problem);
}

/// <param name="Cycle">Null if it is to be removed.</param>
public sealed record CycleChange(CycleKey Key, Cycle? Cycle);

/// <param name="Digest">Null if it is to be removed.</param>
public sealed record MissionChange(DateTimeOffset EndedAt, string? Digest);
