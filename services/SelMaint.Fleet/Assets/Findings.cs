using System.Security.Cryptography;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.History;

namespace SelMaint.Fleet.Assets;

/// <summary>What walking a part of an asset's history has shown.</summary>
internal sealed class Findings
{
    public Dictionary<CycleKey, Cycle> Cycles { get; } = [];

    public List<MissionState> Missions { get; } = [];

    public List<Checkpoint> Checkpoints { get; } = [];

    /// <summary>Stored facts whose verdict has changed.</summary>
    public List<RecordedFact> Rejudged { get; } = [];

    public void AddCycles(string component, IReadOnlyList<Cycle> cycles)
    {
        for (var i = 0; i < cycles.Count; i++)
        {
            Cycles[new CycleKey(component, cycles[i].StartedAt)] = cycles[i];
        }
    }
}

/// <summary>
/// What the store holds as derived from the facts since a time, and so what a replay from there may overturn.
/// </summary>
/// <param name="MissionDigests">By the time of the mission's end.</param>
internal sealed record EarlierFindings(
    DateTimeOffset? Since,
    Dictionary<CycleKey, Cycle> Cycles,
    Dictionary<DateTimeOffset, string> MissionDigests
);

internal readonly record struct CycleKey(string Component, DateTimeOffset? StartedAt)
{
    /// <summary>As it is stored.</summary>
    public long StartTicks => StartedAt?.UtcTicks ?? -1;
}

internal sealed record MissionState(string Mission, DateTimeOffset EndedAt, Problem Problem)
{
    public string Digest { get; } =
        Convert.ToBase64String(
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new { Mission, Problem }, ContractJson.Options))
        );
}
