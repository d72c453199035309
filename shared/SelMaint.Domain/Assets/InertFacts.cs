using SelMaint.Contracts.Api;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>
/// Facts that can change no state, whenever they are dated: samples that nothing weighs, and readings and samples from
/// before the asset's start. They need a verdict, and no replay.
/// </summary>
internal sealed class InertFacts(Design design, AssetRecord record)
{
    private DateTimeOffset? Since => record.Registered!.Registration.Since;

    public bool Includes(RecordedFact recorded) =>
        recorded.Fact switch
        {
            MeterReading or SensorReading or AssetSensorReading when recorded.Fact.Time < Since => true,
            SensorReading { Meter: null } sample => !design.TryFind(sample.Component, out var position)
                || design.TypeAt(position).CovariateOf(sample.Sensor) < 0,
            AssetSensorReading { Meter: null } shared => !design.Weighing(shared.Sensor).Any(),
            _ => false,
        };

    /// <summary>Gives some new ones their verdicts.</summary>
    /// <param name="stored">At least the facts that share an identity with them.</param>
    /// <returns>The stored facts whose verdict has changed.</returns>
    public List<RecordedFact> Judge(List<RecordedFact> facts, IEnumerable<RecordedFact> stored)
    {
        var all = RecordedFact.Distinct([.. facts, .. stored]);
        Verdicts.GiveEach(all, design, Since);
        foreach (var recorded in all.Where(each => each.Applies && each.Fact.Time > record.RetiredAt))
        {
            recorded.Verdict = Verdict.AfterRetirement;
        }

        return all.FindAll(each => each.StoredVerdict is { } was && was != each.Verdict && Includes(each));
    }
}
