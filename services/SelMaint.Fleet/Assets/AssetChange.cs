using SelMaint.Contracts.Messages;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;

namespace SelMaint.Fleet.Assets;

/// <summary>All that one call changes about one asset, to be committed whole or not at all.</summary>
internal sealed class AssetChange(
    AssetRecord before,
    AssetRecord after,
    IReadOnlyList<RecordedFact> newFacts,
    string? traceParent = null
)
{
    // Stands for the digest of a mission whose plan waits for a threshold.
    private const string Held = "held";

    public AssetRecord Before => before;

    public AssetRecord After { get; } = after with { Version = before.Version + 1 };

    public IReadOnlyList<RecordedFact> NewFacts => newFacts;

    public string? TraceParent => traceParent;

    public List<RecordedFact> Rejudged { get; private set; } = [];

    public List<Checkpoint> Checkpoints { get; private set; } = [];

    /// <summary>After a replay, the stored checkpoints later than this many ticks no longer hold.</summary>
    public long? DropCheckpointsAfter { get; private set; }

    /// <summary>A null cycle is to be removed.</summary>
    public List<(CycleKey Key, Cycle? Cycle)> Cycles { get; } = [];

    /// <summary>A null digest is to be removed.</summary>
    public List<(DateTimeOffset EndedAt, string? Digest)> Missions { get; } = [];

    public List<object> Messages { get; } = [];

    public bool IsEmpty =>
        after == before && newFacts.Count + Rejudged.Count + Checkpoints.Count + Cycles.Count + Missions.Count == 0;

    /// <summary>
    /// Works out what to store and to publish: the difference between the findings and those they replace.
    /// </summary>
    /// <param name="earlier">Null if the facts only added to the history.</param>
    public void Record(Design design, Findings findings, EarlierFindings? earlier)
    {
        Rejudged = findings.Rejudged;
        Checkpoints = findings.Checkpoints;
        DropCheckpointsAfter = earlier is null ? null : earlier.Since?.UtcTicks ?? -1;
        if (earlier is not null || findings.Cycles.Count + findings.Missions.Count > 0)
        {
            RecordCycles(design, findings.Cycles, earlier?.Cycles ?? []);
            RecordMissions(design, findings.Missions, earlier?.MissionDigests ?? []);
        }
    }

    private void RecordCycles(Design design, Dictionary<CycleKey, Cycle> found, Dictionary<CycleKey, Cycle> earlier)
    {
        var conditions = new List<CycleCondition>();

        // Until a threshold is known its alerts stand as they are, so that none is withdrawn only to be raised again.
        foreach (var key in found.Keys.Union(earlier.Keys).Where(key => !design.AwaitsThresholdOf(key.Component)))
        {
            var was = earlier.GetValueOrDefault(key);
            var now = found.GetValueOrDefault(key);
            if (was != now)
            {
                Cycles.Add((key, now));
                if ((was?.Crossing ?? now?.Crossing) is not null)
                {
                    conditions.Add(new CycleCondition(key.Component, key.StartedAt, now?.Crossing, now?.End?.Time));
                }
            }
        }

        if (conditions.Count > 0)
        {
            Messages.Add(new ConditionChanged(After.Id, After.Version, conditions));
        }
    }

    private void RecordMissions(Design design, List<MissionState> found, Dictionary<DateTimeOffset, string> earlier)
    {
        // A new version of the design alone reissues nothing: issued plans keep the version they were made with.
        var onlyRedesigned = before.Registered == after.Registered && before.DesignVersion != after.DesignVersion;
        foreach (var mission in found.Where(mission => earlier.GetValueOrDefault(mission.EndedAt) != mission.Digest))
        {
            var isDue = !onlyRedesigned || earlier.GetValueOrDefault(mission.EndedAt, Held) == Held;
            Missions.Add((mission.EndedAt, isDue && design.HoldsPlans ? Held : mission.Digest));
            if (isDue && !design.HoldsPlans)
            {
                Messages.Add(
                    new MissionEnded(
                        After.Id,
                        mission.EndedAt,
                        After.Version,
                        mission.Mission,
                        design.Id,
                        design.Version,
                        mission.Problem
                    )
                );
            }
        }

        foreach (var endedAt in onlyRedesigned ? [] : earlier.Keys.Except(found.Select(mission => mission.EndedAt)))
        {
            Missions.Add((endedAt, null));
            Messages.Add(new MissionEndRetracted(After.Id, endedAt, After.Version));
        }
    }
}
