using SelMaint.Contracts.Problems;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;
using SelMaint.Planning.Work;

namespace SelMaint.Planning.Stages;

/// <summary>
/// What is worked out once for a problem, whatever its objective and budget: options, stages, resolutions and mission
/// lengths.
/// </summary>
internal sealed class SearchSpace
{
    // Every option is valued at every length of the mission, so the more options, the fewer lengths. Too few show in
    // the rule's error, which the search allows for.
    private const int MaxEvaluations = 1_000_000;
    private const int FewestLengths = 16;
    private const int MostLengths = 1024;

    // About how many options the mean option is taken over. It only guides where the lengths go.
    private const int SampledOptions = 500;

    private readonly HazardCache cache;
    private readonly DurationDistribution? averagedOver;

    /// <param name="probes">States of the system, beyond the usual two, that the mission's lengths must serve.</param>
    public SearchSpace(
        Problem problem,
        ComponentCatalog catalog,
        SystemCheck system,
        Module[] stages,
        AlertMode alerts,
        IEnumerable<WearState[]> probes,
        SolveEffort effort
    )
    {
        cache = catalog.Hazards;
        Effort = effort;
        Setup = problem.Costs.Setup;
        FailureCost = problem.Objective == Objective.MinCost ? problem.Costs.Failure : 0;
        Work = BreakConstraints.For(problem, effort);
        Options = new OptionSet(problem, catalog, Work, alerts, effort);
        Stages = stages;

        // A load that nothing caps, prices or counts would only make the lists longer.
        CountsLoad =
            problem.Objective == Objective.MinTime
            || Work.TasksMatter
            || Options.MostLoad > Math.Min(Work.LoadCap(Work.FewestPeople, 0), Work.FewestPeople * Work.PaidAfter);
        averagedOver =
            problem.Mission.Averaging == Averaging.Component && !system.Mission.IsFixed ? system.Mission : null;
        Rule =
            system.Mission.IsFixed || averagedOver is not null
                ? system.RuleFor([], [], 0)
                : FitRule(system, catalog, probes);
        Horizons =
            Rule.Count == 1
                ? [1]
                : [.. Options.Each(LengthsSurvived).Append(Rule.Count).Where(count => count > 0).Distinct().Order()];
    }

    public SolveEffort Effort { get; }

    public double Setup { get; }

    /// <summary>What the objective counts for a failed mission.</summary>
    public double FailureCost { get; }

    /// <summary>What a unit of hazard costs in the search for the least priced cost that is under way.</summary>
    public double HazardPrice { get; set; }

    public BreakConstraints Work { get; }

    public OptionSet Options { get; }

    public Module[] Stages { get; }

    /// <summary>
    /// At how many of the rule's lengths, from the shortest, a plan may be able to survive: all, unless a support ends
    /// between.
    /// </summary>
    public int[] Horizons { get; }

    public bool CountsLoad { get; }

    public Resolution CostResolution => Options.CostResolution;

    public Resolution LoadResolution => Options.LoadResolution;

    /// <summary>
    /// The mission lengths at which every choice is valued: one, unless the system is averaged over a random mission.
    /// </summary>
    public DurationQuadrature Rule { get; }

    /// <summary>Whether a plan's hazard, and whether it fits the break, follow from sums over its stages.</summary>
    public bool IsLinear => Rule.Count == 1 && !Work.TasksMatter;

    /// <summary>Whether the choices of a stage can differ in how many alerts they defer.</summary>
    public bool MayDefer(Module module) =>
        Options.CountedAlerts > 0
        && module switch
        {
            ComponentModule unit => Options.MayDefer(unit.Component),
            CompositeModule composite => composite.Parts.Any(MayDefer)
                || composite.CompetingFailures?.Triggers.Any(Options.MayDefer) == true,
            _ => false,
        };

    /// <summary>
    /// Writes a lone component's risk at each length, and if its clocks are told apart, its hazards of propagating
    /// after them.
    /// </summary>
    public void Chances(WearState wear, bool apart, Span<double> into)
    {
        into.Clear();
        for (var node = 0; node < Rule.Count; node++)
        {
            if (apart && wear.Working)
            {
                var alone = cache.Alone(wear, Rule.Lengths[node], Effort);
                into[node] = EncodedRisk.FromHazard(alone.HazardIfHarmless);
                into[Rule.Count + node] = alone.Fatal;
            }
            else
            {
                var hazard = averagedOver is null
                    ? cache.Hazard(wear, Rule.Lengths[node], Effort)
                    : cache.Average(wear, averagedOver, Effort);
                into[node] = EncodedRisk.FromHazard(hazard);
            }
        }
    }

    private int LengthsSurvived(Option option) =>
        double.IsFinite(option.Wear.Hazard(Rule.Lengths[^1]))
            ? Rule.Count
            : Array.FindIndex(Rule.Lengths, length => double.IsInfinity(option.Wear.Hazard(length)));

    // The system at its best and at its weakest spans how steeply reliability can fall; the mean option shows every
    // rough spot.
    private DurationQuadrature FitRule(SystemCheck system, ComponentCatalog catalog, IEnumerable<WearState[]> probes)
    {
        var typical = (system.Mission.Min + system.Mission.Max) / 2;
        var best = (WearState[])[.. catalog.AsTheyStand];
        var weakest = (WearState[])[.. catalog.AsTheyStand];
        WearState[] wears =
        [
            .. Options.Each(option => option.Wear).Where(wear => wear.LastsAtMost > system.Mission.Min).Distinct(),
        ];
        foreach (var option in Options.All)
        {
            var component = option.Component;
            var hazard = option.Wear.Hazard(typical);
            best[component] = hazard < best[component].Hazard(typical) ? option.Wear : best[component];
            weakest[component] = weakest[component].LastsAtMost > system.Mission.Min ? weakest[component] : option.Wear;
            Effort.Spend(30);
        }

        var sample = wears.Where((_, index) => index % (1 + (wears.Length / SampledOptions)) == 0).ToList();
        var maxNodes = Math.Clamp(MaxEvaluations / (1 + Options.Count), FewestLengths, MostLengths);
        return system.RuleFor([best, weakest, .. probes], wears.Select(wear => wear.LastsAtMost), maxNodes, MeanOption);

        double MeanOption(double length)
        {
            Effort.Spend(15 * sample.Count);
            return Precision.Hazard(
                sample.Sum(wear => Precision.Failure(wear.Hazard(length))) / (2 * sample.Count + 1)
            );
        }
    }
}
