using System.Text.Json;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Onboarding;

/// <param name="Id">Safe as the name of a file.</param>
/// <param name="Comparison">Null where nothing was observed, and for the smaller of many designs.</param>
public sealed record DraftDesign(
    string Id,
    Problem Definition,
    IReadOnlyList<TypeBasis> Types,
    CostComparison? Comparison
)
{
    private static readonly JsonSerializerOptions OfLifetimes = new()
    {
        Converters = { new ModelFit.LifetimeConverter() },
    };

    /// <summary>Under the names that a design file gives them.</summary>
    public (string Family, List<(string Name, double Value)> Parameters) LifetimeOf(string type)
    {
        var fields = JsonSerializer.SerializeToElement(Definition.Types[type].Lifetime, OfLifetimes);
        var numbers = fields.EnumerateObject().Where(field => field.Value.ValueKind == JsonValueKind.Number);
        return (
            fields.GetProperty("distribution").ToString(),
            [.. numbers.Select(field => (field.Name, field.Value.GetDouble()))]
        );
    }
}

/// <summary>What a type's lifetime rests on.</summary>
/// <param name="Survivals">Lives that a preventive renewal or the end of the record cut short.</param>
/// <param name="ByAge">The fit without sensors. Null where no failure has a known age.</param>
public sealed record TypeBasis(string Id, int Failures, int Survivals, FitReport? ByAge, IReadOnlyList<string> Doubts);

/// <summary>The fleet's own record beside a simulation of the design's plans, for one asset and one year.</summary>
/// <param name="CostMargin">Half the width of the 95 % interval of the simulated cost, from chance alone.</param>
public sealed record CostComparison(YearlyWork Recorded, YearlyWork Simulated, double CostMargin)
{
    public const string Caveat =
        "Both are at the design's prices, which leave out downtime. The simulation takes the lifetimes and all that is "
        + "assumed as true, and goes by age alone.";
}

public sealed record YearlyWork(double Failures, double PlannedRenewals, double Cost);
