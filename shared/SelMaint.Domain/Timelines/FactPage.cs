using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>A run of an asset's facts.</summary>
/// <param name="Facts">Distinct and in order.</param>
/// <param name="ReadingsAhead">
/// Of the later facts, those that bear on readings: all of them, or enough for <see cref="MeterReadings.Lookahead"/>.
/// </param>
internal sealed record FactPage(List<RecordedFact> Facts, List<RecordedFact> ReadingsAhead)
{
    /// <summary>For facts after which there are none.</summary>
    public FactPage(List<RecordedFact> facts)
        : this(facts, []) { }
}
