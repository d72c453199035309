using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>Finds the stored facts that share an identity with some that have arrived.</summary>
internal static class StoredAlike
{
    // So that one stray date among today's facts does not have the whole history read.
    private const int MostRanges = 16;
    private const int UsualGapsInALongOne = 50;

    private static readonly TimeSpan ShortGap = TimeSpan.FromHours(1);
    private static readonly Comparer<RecordedFact> ByIdentity = Comparer<RecordedFact>.Create(
        (one, other) => one.Fact.CompareIdentity(other.Fact)
    );

    /// <param name="facts">In order.</param>
    /// <param name="timeline">Of all the stored facts. Null if they are not known.</param>
    public static async ValueTask<List<RecordedFact>> FindAsync(
        IAssetStore store,
        string asset,
        List<RecordedFact> facts,
        Timeline? timeline
    )
    {
        var latest = timeline?.LastTime ?? DateTimeOffset.MaxValue;
        if (facts[0].Fact.Time > latest)
        {
            return [];
        }

        List<RecordedFact> alike = [];
        var times = facts.Select(each => each.Fact.Time).TakeWhile(time => time < latest).Distinct().ToList();
        foreach (var (from, until) in RangesOf(times))
        {
            await foreach (var page in store.FactsAsync(asset, from, until))
            {
                alike.AddRange(page.Where(IsAlike));
            }
        }

        alike.AddRange(timeline?.LastInstant.Where(IsAlike).Select(each => each.AsStored()) ?? []);
        return alike;

        bool IsAlike(RecordedFact stored) => facts.BinarySearch(stored, ByIdentity) >= 0;
    }

    private static IEnumerable<(DateTimeOffset From, DateTimeOffset Until)> RangesOf(List<DateTimeOffset> times)
    {
        var gaps = Enumerable.Range(1, Math.Max(0, times.Count - 1)).OrderByDescending(GapBefore).ToList();
        var usual = gaps.Count < MostRanges ? TimeSpan.Zero : GapBefore(gaps[gaps.Count / 2]);
        var longGaps = gaps.Take(MostRanges - 1)
            .Where(index => GapBefore(index) > ShortGap && GapBefore(index) / UsualGapsInALongOne > usual);
        int[] starts = times is [] ? [] : [0, .. longGaps.Order(), times.Count];
        return starts.Zip(starts.Skip(1), (first, next) => (times[first], times[next - 1]));

        TimeSpan GapBefore(int index) => times[index] - times[index - 1];
    }
}
