using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;

namespace SelMaint.Ingest.Units;

/// <summary>The units that a design names.</summary>
internal sealed class DesignUnits(Problem design)
{
    private readonly ILookup<string, (string Component, string? Unit)> sensors = design
        .Components.SelectMany(
            component => design.Types[component.Type].Covariates,
            (component, covariate) => (component.Id, covariate)
        )
        .ToLookup(each => each.covariate.Sensor, each => (each.Id, each.covariate.Unit));

    private readonly string? usage = design.Usage?.Unit;

    /// <summary>
    /// The units in which the reading is wanted, with null for one that is not named. There are none for a sample that
    /// nothing weighs, and may be several for a sample of the whole asset.
    /// </summary>
    public List<string?> Wanted(Fact reading) =>
        reading.Kind == FactKind.Meter
            ? [usage]
            :
            [
                .. sensors[reading.Sensor!]
                    .Where(each => reading.Component is null || each.Component == reading.Component)
                    .Select(each => each.Unit)
                    .Distinct(),
            ];
}
