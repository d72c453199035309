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
    private readonly Roster roster;
    private readonly WorkMeter meter;
    private readonly bool averagesComponents;
    private readonly int[] stageOf;
    private readonly RaceCheck?[] raceOf;
    private readonly Derivation.Step[] steps;
    private readonly double[] values;
    private readonly double[] hazards;

    // The system fails with these, whichever of their clocks runs out.
    private readonly bool[] isVital;

    public SystemCheck(Problem problem, Roster roster, WorkMeter meter)
    {
        this.roster = roster;
        this.meter = meter;
        Mission = new DurationLaw(problem.Mission.Duration);
        averagesComponents = problem.Mission.Averaging == Averaging.Component && !Mission.IsFixed;
        stageOf = new int[roster.Count];
        hazards = new double[roster.Count];
        isVital = new bool[roster.Count];

        var sets = new DisjointSets(roster.Count);
        var appearances = new int[roster.Count];
        var mentioned = new List<int>();
        var parts = PartsInSeries(Read(problem.Structure));
        raceOf = RaceCheck.FindAll(roster, isVital, sets);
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

        for (var component = 0; component < roster.Count; component++)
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
            Stages[stageOf[anchors[part]]].Conditions.Add(parts[part]);
        }

        var derivation = new Derivation(component => raceOf[component]?.PivotOf(component), appearances, meter);
        foreach (var stage in Stages)
        {
            stage.FirstStep = derivation.Steps.Count;
            stage.LastStep = derivation.Derive(Condition.AtLeast(stage.Conditions.Count, [.. stage.Conditions]));
        }

        steps = [.. derivation.Steps];
        values = new double[steps.Length];
        values[1] = double.PositiveInfinity;
    }

    public DurationLaw Mission { get; }

    public List<Stage> Stages { get; } = [];

    public int StageOf(int component) => stageOf[component];

    /// <summary>
    /// A rule by which <see cref="Hazard(int, Wear[], double)"/> is averaged, fitted to the system in each of these
    /// states.
    /// </summary>
    public LengthRule RuleFor(
        IEnumerable<Wear[]> states,
        IEnumerable<double> kinks,
        int maxNodes,
        params Func<double, double>[] otherProbes
    ) =>
        averagesComponents || Mission.IsFixed
            ? new([Mission.Min], [0], 0)
            : LengthRule.Fit(Mission, [.. states.Select(Probe), .. otherProbes], kinks, maxNodes);

    public double Hazard(int stage, Wear[] wears, double length)
    {
        var of = Stages[stage];
        var fatal = 0.0;
        foreach (var component in of.Members)
        {
            if (raceOf[component] is { } race)
            {
                fatal += race.Triggers[0] == component ? race.Run(wears, length, hazards, meter) : 0;
                continue;
            }

            var wear = wears[component];
            if (wear.CanPropagate && !isVital[component])
            {
                var alone = roster.Hazards.Alone(wear, length, meter);
                hazards[component] = alone.HazardIfHarmless;
                fatal += alone.Fatal;
            }
            else
            {
                hazards[component] = averagesComponents
                    ? roster.Hazards.Average(wear, Mission, meter)
                    : roster.Hazards.Hazard(wear, length, meter);
            }
        }

        for (var step = of.FirstStep; step <= of.LastStep; step++)
        {
            var (component, needed, inputs) = steps[step];
            meter.Spend(2 + (inputs.Length * (needed < inputs.Length ? 1L + (needed / 8) : 1)));
            values[step] =
                component < 0 ? Derivation.Vote(needed, inputs, values)
                : inputs.Length == 0 ? hazards[component]
                : Derivation.Mixture(
                    raceOf[component]?.SharesFor(component) ?? Shares(hazards[component]),
                    inputs,
                    values
                );
        }

        return fatal + values[of.LastStep];
    }

    private static double[] Shares(double hazard) => [-hazard, LogSpace.LogOneMinusExp(hazard)];

    // A component in series with all the rest can be taken as alive wherever else it appears, which unties the parts
    // that share it.
    private Condition[] PartsInSeries(Condition whole)
    {
        Condition[] parts = whole.IsSeries ? whole.Parts : [whole];
        if (!roster.HasIsolation && !Array.Exists(roster.Types, type => type.PropagatedLifetime is not null))
        {
            return parts;
        }

        var vital = new List<Condition>();
        foreach (var part in parts)
        {
            var suspects =
                part.Component >= 0
                    ? [part.Component]
                    : part.Mentions([])
                        .SelectMany(each => roster.Triggers[each])
                        .Distinct()
                        .Take(TriggerRace.MaxTriggers);
            foreach (var component in suspects)
            {
                if (!isVital[component] && part.Given(each => each == component ? false : null) == Condition.Never)
                {
                    isVital[component] = true;
                    vital.Add(new Condition(component));
                }
            }
        }

        return
        [
            .. vital,
            .. parts
                .Select(part => part.Given(each => isVital[each] ? true : null))
                .Where(part => part != Condition.Always),
        ];
    }

    private Func<double, double> Probe(Wear[] wears) =>
        length => Enumerable.Range(0, Stages.Count).Sum(stage => Hazard(stage, wears, length));

    private Condition Read(Block block) =>
        block switch
        {
            ComponentBlock single => Usable(single.Id),
            SeriesBlock series => Read(series.Parts.Count, series.Parts),
            ParallelBlock parallel => Read(1, parallel.Parts),
            AtLeastBlock atLeast => Read(atLeast.Needed, atLeast.Parts),
            _ => Condition.AtLeast(
                1,
                [.. ((PathsBlock)block).Paths.Select(path => Condition.AtLeast(path.Count, [.. path.Select(Usable)]))]
            ),
        };

    private Condition Read(int needed, IReadOnlyList<Block> parts)
    {
        meter.Spend(10 * parts.Count);
        var conditions = new Condition[parts.Count];
        for (var part = 0; part < conditions.Length; part++)
        {
            conditions[part] = Read(parts[part]);
        }

        return Condition.AtLeast(needed, conditions);
    }

    private Condition Usable(string id)
    {
        var component = roster[id];
        var triggers = roster.Triggers[component];
        return triggers.Length > 0
            ? Condition.AtLeast(
                triggers.Length + 1,
                [.. triggers.Append(component).Select(each => new Condition(each))]
            )
            : new Condition(component);
    }

    internal sealed class Stage
    {
        public List<int> Members { get; } = [];

        public List<Condition> Conditions { get; } = [];

        public int FirstStep { get; set; }

        public int LastStep { get; set; }
    }
}
