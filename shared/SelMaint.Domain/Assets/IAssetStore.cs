using SelMaint.Domain.Components;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>Where assets' facts, and what was derived from them, are kept.</summary>
public interface IAssetStore
{
    Task<AssetRecord> RecordAsync(string asset);

    /// <summary>The latest checkpoint up to this time, if there is one.</summary>
    Task<Checkpoint?> CheckpointAsync(string asset, DateTimeOffset notAfter);

    /// <summary>The facts between two times, both included, by time, in pages that never split an instant.</summary>
    IAsyncEnumerable<List<RecordedFact>> FactsAsync(
        string asset,
        DateTimeOffset from,
        DateTimeOffset until,
        FactSelection selection = default
    );

    /// <summary>Whether there are more than so many facts from this time on.</summary>
    Task<bool> HasMoreFactsAsync(string asset, DateTimeOffset from, int count);

    /// <param name="since">Null for all.</param>
    Task<StoredResults> ResultsAsync(string asset, DateTimeOffset? since);

    /// <summary>Stores the change and publishes its messages, all or nothing.</summary>
    /// <returns>False if another writer has committed since the record was read. Nothing was written then.</returns>
    Task<bool> CommitAsync(AssetChange change);
}

/// <summary>Which facts a reader can do without. By default it needs all.</summary>
/// <param name="OnlyReadings">It needs only those that carry a reading, and retirements.</param>
/// <param name="Component">It needs no sample of another component, unless that carries a reading.</param>
public readonly record struct FactSelection(bool OnlyReadings = false, string? Component = null);

/// <summary>
/// What the store holds as derived from the facts since a time, and so what a replay from there may overturn.
/// </summary>
/// <param name="Cycles">Those that ended then or later, or are in progress.</param>
/// <param name="MissionDigests">By the time of the mission's end.</param>
public sealed record StoredResults(
    DateTimeOffset? Since,
    Dictionary<CycleKey, Cycle> Cycles,
    Dictionary<DateTimeOffset, string> MissionDigests
);

/// <param name="StartedAt">Null for the cycle in progress at registration.</param>
public readonly record struct CycleKey(string Component, DateTimeOffset? StartedAt);
