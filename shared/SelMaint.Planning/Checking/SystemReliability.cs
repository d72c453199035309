using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>
/// The reliability of the system in one state, stage by stage, so that the effect of changing one component is quick to
/// find.
/// </summary>
internal sealed class SystemReliability
{
    // The mission's lengths are limited by the work of valuing every component at each, within a range that keeps a
    // large system accurate and a small one quick.
    private const int MaxEvaluations = 2_000_000;
    private const int FewestLengths = 64;
    private const int MostLengths = 4096;

    private readonly SystemCheck system;
    private readonly WearState[] wears;
    private readonly DurationQuadrature rule;
    private readonly double[] stageHazards;
    private readonly double[] finiteTotals;
    private readonly int[] deadStages;
    private readonly double[] scratch;

    /// <param name="alternatives">The states that components may be changed to later.</param>
    public SystemReliability(SystemCheck system, WearState[] wears, WearState[] alternatives)
    {
        this.system = system;
        this.wears = wears;
        var kinks = wears.Concat(alternatives).Select(wear => wear.LastsAtMost);
        rule = system.RuleFor(
            [wears],
            kinks,
            maxNodes: Math.Clamp(MaxEvaluations / wears.Length, FewestLengths, MostLengths)
        );
        stageHazards = new double[system.Stages.Count * rule.Count];
        finiteTotals = new double[rule.Count];
        deadStages = new int[rule.Count];
        scratch = new double[rule.Count];
        for (var stage = 0; stage < system.Stages.Count; stage++)
        {
            Enter(stage);
        }

        Hazard = Total(changedStage: -1);
    }

    public double Hazard { get; private set; }

    /// <summary>
    /// The estimated error in <see cref="Hazard"/> from averaging over the mission, if it is worth knowing.
    /// </summary>
    public double Error => rule.Error;

    public double HazardOfStage(int stage) => rule.Average(stageHazards.AsSpan(stage * rule.Count, rule.Count));

    public double HazardIf(int component, WearState wear)
    {
        var present = wears[component];
        wears[component] = wear;
        try
        {
            return Total(system.StageOf(component));
        }
        finally
        {
            wears[component] = present;
        }
    }

    public void Change(int component, WearState wear)
    {
        wears[component] = wear;
        Enter(system.StageOf(component));
        Hazard = Total(changedStage: -1);
    }

    private static (double Finite, int Dead) Split(double hazard) => double.IsFinite(hazard) ? (hazard, 0) : (0, 1);

    private void Enter(int stage)
    {
        for (var node = 0; node < rule.Count; node++)
        {
            var hazard = system.Hazard(stage, wears, rule.Lengths[node]);
            (finiteTotals[node], deadStages[node]) = Replacing(stage, node, hazard);
            stageHazards[(stage * rule.Count) + node] = hazard;
        }
    }

    private (double Finite, int Dead) Replacing(int stage, int node, double hazard)
    {
        var before = Split(stageHazards[(stage * rule.Count) + node]);
        var after = Split(hazard);
        return (
            Math.Max(0, finiteTotals[node] + (after.Finite - before.Finite)),
            deadStages[node] + after.Dead - before.Dead
        );
    }

    private double Total(int changedStage)
    {
        for (var node = 0; node < rule.Count; node++)
        {
            var (finite, dead) =
                changedStage < 0
                    ? (finiteTotals[node], deadStages[node])
                    : Replacing(changedStage, node, system.Hazard(changedStage, wears, rule.Lengths[node]));
            scratch[node] = dead > 0 ? double.PositiveInfinity : finite;
        }

        return rule.Average(scratch);
    }
}
