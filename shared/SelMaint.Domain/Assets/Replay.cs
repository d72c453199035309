using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>A walk from an origin to an asset's latest fact, a page at a time. It stores nothing.</summary>
internal sealed class Replay(AssetOrigin origin, FactPages pages, IComponentHost components)
{
    private readonly IAsyncEnumerator<FactPage> walk = pages.ReadAsync(DateTimeOffset.MaxValue).GetAsyncEnumerator();
    private readonly List<RecordedFact> sinceExpected = [];

    public AssetOrigin Origin => origin;

    public AssetProjection Projection { get; } = new(origin, components);

    public ReplayResults Results { get; } = new();

    /// <returns>False if it was at its end.</returns>
    public async Task<bool> StepAsync()
    {
        if (!await walk.MoveNextAsync())
        {
            return false;
        }

        if (origin.ExpectsLateFrom is { } from)
        {
            sinceExpected.AddRange(walk.Current.Facts.Where(each => each.Fact.Time >= from));
        }

        return await Projection.AdvanceAsync(walk.Current, Results) ? true : throw new AssetMovedException();
    }

    /// <summary>Where the next late facts can be replayed from, with all the facts since.</summary>
    public (Checkpoint Start, IEnumerable<RecordedFact> Facts)? ForLateFacts() =>
        Results.Checkpoints.Find(checkpoint => checkpoint.Time >= origin.ExpectsLateFrom) is { } start
            ? (start, sinceExpected.Where(each => each.Fact.Time >= start.Time))
            : null;
}
