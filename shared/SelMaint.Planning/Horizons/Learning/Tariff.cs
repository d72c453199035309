namespace SelMaint.Planning.Horizons;

/// <summary>The few numbers from which every component's <see cref="Charges"/> and a break's weights follow.</summary>
internal enum Term
{
    /// <summary>What a unit of the system's hazard is charged. A component pays by its importance.</summary>
    HazardPrice,

    /// <summary>What a spare is charged for a mission that it starts failed, in its own costs per mission.</summary>
    Downtime,

    /// <inheritdoc cref="BreakWeights.Margin"/>
    Margin,

    /// <summary>The share of a visit's cost that counts against making one now.</summary>
    VisitShare,

    /// <summary>The share of a visit's cost that a component pays for calling one.</summary>
    OwnVisit,

    /// <summary>The breaks without a visit for each one with.</summary>
    Wait,

    /// <inheritdoc cref="BreakWeights.Time"/>
    TimePrice,

    /// <summary>What the values are multiplied by.</summary>
    Scale,

    /// <summary>What the first type's hazard price is multiplied by. Those of the other types follow it.</summary>
    FirstType,
}

/// <param name="Terms">By <see cref="Term"/>.</param>
/// <param name="Importances">Of each component on average, rounded so that many share their values.</param>
internal sealed record Tariff(double[] Terms, double[] Importances)
{
    // Importances are rounded to powers of the first, and below the second they are none.
    private const double ImportanceStep = 2.5;
    private const double LeastImportance = 1e-5;

    public double this[Term term] => Terms[(int)term];

    public static double[] ImportancesIn(RunRecord[] runs) =>
        [
            .. Enumerable
                .Range(0, runs[0].Importances.Length)
                .Select(component => runs.Average(run => run.Importances[component]))
                .Select(mean =>
                    mean > 0.999 ? 1
                    : mean < LeastImportance ? 0
                    : Math.Pow(ImportanceStep, Math.Floor(Math.Log(mean, ImportanceStep)) + 0.5)
                ),
        ];

    public Tariff With(Term term, double value)
    {
        double[] terms = [.. Terms];
        terms[(int)term] = value;
        return this with { Terms = terms };
    }

    public BreakWeights Weights(DesignModel design) =>
        new(
            design.FailureCost,
            this[Term.Margin],
            (this[Term.VisitShare] - 1) * design.Room.LeastVisit,
            this[Term.TimePrice]
        );

    /// <param name="upkeep">What the component's type costs per mission if it is merely kept going.</param>
    public Charges ChargesOf(DesignModel design, int component, double upkeep)
    {
        // A failure that propagates may stop the system wherever the component stands.
        var type = design.TypeAt[component];
        var (local, propagated) = type.Wear.Hazards(type.OldAge / 2);
        var importance = Importances[component];
        var exposure = propagated > 0 ? double.Lerp(importance, 1, propagated / (local + propagated)) : importance;
        var failure = exposure * this[Term.HazardPrice] * this[Term.FirstType + design.TypeNumbers[component]];
        return new(
            failure,
            importance == 1 ? double.PositiveInfinity : failure + (this[Term.Downtime] * upkeep),
            1 / (1 + this[Term.Wait]),
            this[Term.OwnVisit] * design.Room.LeastVisit,
            this[Term.TimePrice] + design.Room.CrewPerLoad
        );
    }
}
