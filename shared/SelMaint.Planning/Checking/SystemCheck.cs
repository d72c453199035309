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
    private readonly PivotalDecomposition.Step[] steps;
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
        isVital = new bool[catalog.Count];

        var sets = new DisjointSets(catalog.Count);
        var appearances = new int[catalog.Count];
        var mentioned = new List<int>();
        var parts = PartsInSeries(Read(problem.Structure));
        competitionOf = CompetingFailureCheck.FindAll(catalog, isVital, sets);
        var anchors = Array.ConvertAll(parts, part =>
        {
            mentioned.Clear();
            foreach (var component in part.Mentions(mentioned))
            {
                appearances[component]++;
                sets.Join(mentioned[0], component);
            }

            return mentioned[0];
        });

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
            component => competitionOf[component]?.PivotOf(component),
            appearances,
            effort
        );
        foreach (var stage in Stages)
        {
            stage.FirstStep = decomposition.Steps.Count;
            stage.LastStep = decomposition.Derive(
                StructureFunction.AtLeast(stage.Functions.Count, [.. stage.Functions])
            );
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

        for (var step = of.FirstStep; step <= of.LastStep; step++)
        {
            var (component, needed, inputs) = steps[step];
            effort.Spend(2 + (inputs.Length * (needed < inputs.Length ? 1L + (needed / 8) : 1)));
            values[step] =
                component < 0 ? PivotalDecomposition.Vote(needed, inputs, values)
                : inputs.Length == 0 ? hazards[component]
                : PivotalDecomposition.Mixture(
                    competitionOf[component]?.SharesFor(component) ?? Shares(hazards[component]),
                    inputs,
                    values
                );
        }

        return fatal + values[of.LastStep];
    }

    private static double[] Shares(double hazard) => [-hazard, LogSpace.LogOneMinusExp(hazard)];

    // A component in series with all the rest can be taken as alive wherever else it appears, which unties the parts
    // that share it.
    private StructureFunction[] PartsInSeries(StructureFunction whole)
    {
        StructureFunction[] parts = whole.IsSeries ? whole.Parts : [whole];
        if (!catalog.HasIsolation && !Array.Exists(catalog.Types, type => type.PropagatedLifetime is not null))
        {
            return parts;
        }

        var vital = new List<StructureFunction>();
        foreach (var part in parts)
        {
            var suspects =
                part.Component >= 0
                    ? [part.Component]
                    : part.Mentions([])
                        .SelectMany(each => catalog.Triggers[each])
                        .Distinct()
                        .Take(CompetingFailureModel.MaxTriggers);
            foreach (var component in suspects)
            {
                if (
                    !isVital[component]
                    && part.Given(each => each == component ? false : null) == StructureFunction.Never
                )
                {
                    isVital[component] = true;
                    vital.Add(new StructureFunction(component));
                }
            }
        }

        return
        [
            .. vital,
            .. parts
                .Select(part => part.Given(each => isVital[each] ? true : null))
                .Where(part => part != StructureFunction.Always),
        ];
    }

    private Func<double, double> Probe(WearState[] wears) =>
        length => Enumerable.Range(0, Stages.Count).Sum(stage => Hazard(stage, wears, length));

    private StructureFunction Read(Block block) =>
        block switch
        {
            ComponentBlock single => Usable(single.Id),
            SeriesBlock series => Read(series.Parts.Count, series.Parts),
            ParallelBlock parallel => Read(1, parallel.Parts),
            AtLeastBlock atLeast => Read(atLeast.Needed, atLeast.Parts),
            _ => StructureFunction.AtLeast(
                1,
                [
                    .. ((PathsBlock)block).Paths.Select(path =>
                        StructureFunction.AtLeast(path.Count, [.. path.Select(Usable)])
                    ),
                ]
            ),
        };

    private StructureFunction Read(int needed, IReadOnlyList<Block> parts)
    {
        effort.Spend(10 * parts.Count);
        var functions = new StructureFunction[parts.Count];
        for (var part = 0; part < functions.Length; part++)
        {
            functions[part] = Read(parts[part]);
        }

        return StructureFunction.AtLeast(needed, functions);
    }

    private StructureFunction Usable(string id)
    {
        var component = catalog[id];
        var triggers = catalog.Triggers[component];
        return triggers.Length > 0
            ? StructureFunction.AtLeast(
                triggers.Length + 1,
                [.. triggers.Append(component).Select(each => new StructureFunction(each))]
            )
            : new StructureFunction(component);
    }

    internal sealed class Stage
    {
        public List<int> Members { get; } = [];

        public List<StructureFunction> Functions { get; } = [];

        public int FirstStep { get; set; }

        public int LastStep { get; set; }
    }
}
