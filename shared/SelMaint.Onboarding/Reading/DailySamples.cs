using System.Runtime.InteropServices;

namespace SelMaint.Onboarding.Reading;

/// <summary>
/// Keeps each sensor's first sample of each day, which bounds the work of a fit. A day's mean would vary less than the
/// samples that the fleet will be sent, and its last would change with the next export.
/// </summary>
internal sealed class DailySamples
{
    public const int MaxCount = 2_000_000;

    private readonly Dictionary<
        (string Asset, string Sensor, DateTime Day),
        (DateTimeOffset Time, double Value)
    > kept = [];

    public int Count => kept.Count;

    public IEnumerable<Sample> All =>
        kept.Select(each => new Sample(each.Key.Asset, each.Key.Sensor, each.Value.Time, each.Value.Value));

    /// <returns>Whether its day had no sample yet.</returns>
    public bool Add(Sample sample)
    {
        var day = (sample.Asset, sample.Sensor, sample.Time.UtcDateTime.Date);
        ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(kept, day, out var isKnown);
        if (!isKnown || sample.Time < first.Time)
        {
            first = (sample.Time, sample.Value);
        }

        return !isKnown;
    }
}
