using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Checking;

/// <summary>
/// Computes the hazard of each independent stage of a system, for components in any state. It knows nothing of the
/// search.
/// </summary>
internal sealed class SystemCheck
{
    private readonly ComponentCatalog catalog;
    private readonly SolveEffort effort;
    private readonly bool averagesComponents;
    private readonly int[] stageOf;
    private readonly CompetingFailureCheck?[] competitionOf;
    private readonly Step[] steps;
    private readonly double[] values;
    private readonly double[] hazards;

    // The system fails with these, whichever of their clocks runs out.
    private readonly bool[] isVital;

    public SystemCheck(Problem problem, ComponentCatalog catalog, SolveEffort effort)
    {
        this.catalog = catalog;
        this.effort = effort;
        Mission = new DurationDistribution(problem.Mission.Duration);
        averagesComponents = problem.Mission.Averaging == Averaging.Component && !Mission.IsFixed;
        stageOf = new int[catalog.Count];
        hazards = new double[catalog.Count];

        var reader = new StructureReader(problem, catalog, effort);
        var parts = reader.PartsInSeries();
        var sets = new DisjointSets(catalog.Count);
        isVital = reader.IsVital;
        competitionOf = CompetingFailureCheck.FindAll(catalog, isVital, sets);
        var anchorOf = new Dictionary<StructureFunction, int>();
        var anchors = Array.ConvertAll(parts, part => JoinComponents(part, sets, anchorOf));
        for (var component = 0; component < catalog.Count; component++)
        {
            var first = sets.Find(component);
            stageOf[component] = first < component ? stageOf[first] : Stages.Count;
            if (stageOf[component] == Stages.Count)
            {
                Stages.Add(new Stage());
            }

            Stages[stageOf[component]].Members.Add(component);
        }

        for (var part = 0; part < parts.Length; part++)
        {
            Stages[stageOf[anchors[part]]].Functions.Add(parts[part]);
        }

        var decomposition = new PivotalDecomposition(
            component =>
                competitionOf[component]?.PivotOf(component) is { } joint
                    ? Array.ConvertAll(joint, reader.Alive)
                    : null,
            effort
        );
        foreach (var stage in Stages)
        {
            stage.FirstStep = decomposition.Steps.Count;
            stage.Result = decomposition.Derive(StructureFunction.AtLeast(stage.Functions.Count, [.. stage.Functions]));
            stage.EndStep = decomposition.Steps.Count;
        }

        steps = [.. decomposition.Steps];
        values = new double[steps.Length];
        values[1] = double.PositiveInfinity;
    }

    public DurationDistribution Mission { get; }

    public List<Stage> Stages { get; } = [];

    public int StageOf(int component) => stageOf[component];

    /// <summary>
    /// A rule by which <see cref="Hazard(int, WearState[], double)"/> is averaged, fitted to the system in each of
    /// these states.
    /// </summary>
    public DurationQuadrature RuleFor(
        IEnumerable<WearState[]> states,
        IEnumerable<double> kinks,
        int maxNodes,
        params Func<double, double>[] otherProbes
    ) =>
        averagesComponents || Mission.IsFixed
            ? new([Mission.Min], [0], 0)
            : DurationQuadrature.Fit(Mission, [.. states.Select(Probe), .. otherProbes], kinks, maxNodes);

    public double Hazard(int stage, WearState[] wears, double length)
    {
        var of = Stages[stage];
        var fatal = 0.0;
        foreach (var component in of.Members)
        {
            if (competitionOf[component] is { } competition)
            {
                fatal += competition.Triggers[0] == component ? competition.Run(wears, length, hazards, effort) : 0;
                continue;
            }

            var wear = wears[component];
            if (wear.CanPropagate && !isVital[component])
            {
                var alone = catalog.Hazards.Alone(wear, length, effort);
                hazards[component] = alone.HazardIfHarmless;
                fatal += alone.Fatal;
            }
            else
            {
                hazards[component] = averagesComponents
                    ? catalog.Hazards.Average(wear, Mission, effort)
                    : catalog.Hazards.Hazard(wear, length, effort);
            }
        }

        for (var step = of.FirstStep; step < of.EndStep; step++)
        {
            values[step] = ValueOf(steps[step]);
        }

        return fatal + values[of.Result];
    }

    /// <summary>Puts all the components of a function into one set, and returns one of them.</summary>
    private static int JoinComponents(
        StructureFunction function,
        DisjointSets sets,
        Dictionary<StructureFunction, int> joined
    )
    {
        if (function.IsLeaf)
        {
            return function.Component;
        }

        if (!joined.TryGetValue(function, out var anchor))
        {
            anchor = joined[function] = JoinComponents(function.Parts[0], sets, joined);
            foreach (var part in function.Parts)
            {
                sets.Join(anchor, JoinComponents(part, sets, joined));
            }
        }

        return anchor;
    }

    private double ValueOf(Step step)
    {
        var (kind, number, inputs, diagram) = step;
        var isCounted = kind == StepKind.Vote && number < inputs.Length;
        effort.Spend(2 + (inputs.Length * (isCounted ? 1L + (number / 8) : 1)) + (diagram?.Size / 4 ?? 0));
        return kind switch
        {
            StepKind.Component => hazards[number],
            StepKind.Vote => CombinedHazard.Vote(number, inputs, values),
            StepKind.Cases => CombinedHazard.Mixture(LogSharesOf(number), inputs, values),
            _ => diagram!.Hazard(Array.ConvertAll(inputs, LogSharesOf)),
        };
    }

    private double[] LogSharesOf(int pivot) =>
        pivot < 0 ? competitionOf[~pivot]!.LogShares : [-values[pivot], LogSpace.LogOneMinusExp(values[pivot])];

    private Func<double, double> Probe(WearState[] wears) =>
        length => Enumerable.Range(0, Stages.Count).Sum(stage => Hazard(stage, wears, length));

    internal sealed class Stage
    {
        public List<int> Members { get; } = [];

        public List<StructureFunction> Functions { get; } = [];

        public int FirstStep { get; set; }

        public int EndStep { get; set; }

        /// <summary>The step that has its hazard.</summary>
        public int Result { get; set; }
    }
}
