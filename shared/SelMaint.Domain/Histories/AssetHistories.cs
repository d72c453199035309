using SelMaint.Contracts.Api;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Timelines;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Domain.Histories;

/// <summary>The histories of some of an asset's components, for a refit, from the same timeline as its state.</summary>
public sealed class AssetHistories
{
    private readonly AssetOrigin origin;
    private readonly Timeline timeline;
    private readonly Dictionary<int, HistoryWriter> writers = [];

    /// <param name="origin">The registration or, where old samples have been dropped, the seal.</param>
    /// <param name="earlierCycles">By component, those that ended before the origin, oldest first.</param>
    public AssetHistories(AssetOrigin origin, IEnumerable<int> positions, ILookup<string, CycleEnd> earlierCycles)
    {
        this.origin = origin;
        timeline = new Timeline(origin);
        foreach (var position in positions)
        {
            writers[position] = Begin(position, earlierCycles[origin.Components[position].Id]);
        }
    }

    /// <summary>How many of the histories begin only at the seal, at the age that their component had then.</summary>
    public int Truncated { get; private set; }

    public long Steps => writers.Values.Sum(writer => writer.Length + 1);

    /// <summary>Walks the stored facts, and yields how many each page had, so that the caller can stop early.</summary>
    public async IAsyncEnumerable<int> ReadAsync(IAssetStore store, DateTimeOffset now)
    {
        await foreach (var page in new FactPages(store, origin, []).ReadAsync(DateTimeOffset.MaxValue))
        {
            var segment = timeline.Walk(page);
            foreach (var (position, writer) in writers)
            {
                writer.Add(segment.EventsOf(position));
            }

            yield return page.Facts.Count;
        }

        // Only with every fact read is it known that the parts have survived until now.
        timeline.StopAt(Times.Later(now, timeline.LastTime));
    }

    public List<History> Finish() => [.. writers.Values.SelectMany(writer => writer.EndAt(timeline.Meter.Usage))];

    // The facts before a seal cannot be walked again, as dropped samples carried readings. Where sensors play no part,
    // the cycles that were recorded tell all there is to know of that time.
    private HistoryWriter Begin(int position, IEnumerable<CycleEnd> earlier)
    {
        var type = origin.Design.TypeAt(position);
        var component = origin.Components[position];
        var writer = new HistoryWriter(type, component.State, origin.Usage);
        if (origin.Checkpoint?.Components.ContainsKey(component.Id) != true)
        {
            return writer;
        }

        var atSeal = origin.TrackedAt(position).At(origin.Usage, type);
        if (type.Covariates.Count > 0 || !earlier.All(cycle => type.HasAction(cycle.Action)))
        {
            Truncated++;
            return HistoryWriter.From(type, atSeal);
        }

        foreach (var cycle in earlier)
        {
            writer.AddEarlier(cycle.Usage, cycle.Failed, cycle.Action, cycle.Fitted);
        }

        writer.AddEarlier(atSeal.CycleUsage, !atSeal.State.Working, null);
        return writer;
    }
}
