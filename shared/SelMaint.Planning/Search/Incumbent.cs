using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;
using SelMaint.Planning.Work;

namespace SelMaint.Planning.Search;

/// <summary>A plan that meets every limit.</summary>
/// <param name="Options">Those with an action, in the order of the components.</param>
internal sealed record CandidatePlan(int[] Options, Figures Figures, Staffing Staffing);

/// <summary>
/// The best plan so far. The search only proposes: a plan's true figures, and whether its tasks fit, are settled here.
/// </summary>
/// <param name="caps">The limits, with room for rounding.</param>
internal sealed class Incumbent(SearchSpace space, Measure objective, Figures caps)
{
    // Between the share of the tolerance that a search uses up and all of it, so that a closed search counts as closed
    // here and as proved in the result.
    private const double ToleranceToStop = 0.97;

    private readonly Figures lenient = caps.Loosened();

    public Measure Objective => objective;

    public CandidatePlan? Best { get; private set; }

    /// <summary>The objective of the best plan; infinity if there is none.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>The least objective of a plan that could be neither accepted nor ruled out.</summary>
    public double Doubt { get; private set; } = double.PositiveInfinity;

    /// <summary>The least objective of a plan from a table that ignores tasks, had its tasks fitted.</summary>
    public double LeastByLoads { get; private set; } = double.PositiveInfinity;

    /// <summary>What a better plan is within.</summary>
    public Figures Limits => Beating(0);

    /// <summary>What a plan is within that is at least as good.</summary>
    public Figures Matching => caps.With(objective, Math.Min(caps[objective], Value + Figures.Noise(objective, Value)));

    /// <summary>What a plan is within that is better by more than this share of the tolerance.</summary>
    public Figures Beating(double share)
    {
        var margin = Math.Max(Figures.Noise(objective, Value) + 1e-300, share * Figures.Tolerance(objective, Value));
        return double.IsFinite(Value) ? caps.With(objective, Math.Min(caps[objective], Value - margin)) : caps;
    }

    /// <summary>Whether this bound proves that the best plan is found, or that there is none.</summary>
    public bool IsProvedBy(double bound) =>
        Best is null
            ? double.IsInfinity(bound)
            : Value - bound <= (ToleranceToStop * Figures.Tolerance(objective, Value)) + Precision.NegligibleHazard;

    /// <summary>An incumbent for a search over idealised choices, which starts as hard to beat as this one.</summary>
    public Incumbent CopyWithoutPlan(Figures otherCaps) => new(space, objective, otherCaps) { Value = Value };

    public void Offer(CandidatePlan? candidate)
    {
        if (candidate is not null && candidate.Figures.IsWithin(lenient) && ValueOf(candidate.Figures) < Value)
        {
            Best = candidate;
            Value = ValueOf(candidate.Figures);
        }
    }

    /// <param name="claim">The least that the plan's objective can be, by the rows that it has passed.</param>
    /// <param name="idealised">Whether the plan is to be taken at the table's word, as a bound.</param>
    public void Offer(StageTable table, int[] choices, double claim, bool idealised)
    {
        space.Effort.Spend(20 + ((long)choices.Length * (4 + table.Nodes) / 4));
        var hazard = table.HazardOf(choices);
        if (!(hazard <= lenient.Hazard) || (objective == Measure.Hazard && hazard >= Value))
        {
            return;
        }

        if (idealised)
        {
            Value = Math.Min(Value, objective == Measure.Hazard ? hazard : Math.Max(0, claim));
            return;
        }

        var least = objective == Measure.Hazard ? hazard : Math.Max(0, claim);
        LeastByLoads = table.IgnoresTasks ? Math.Min(LeastByLoads, least) : LeastByLoads;
        Offer(table.OptionsOf(choices), hazard, claim);
    }

    /// <param name="options">Those with an action, in the order of the components.</param>
    /// <param name="claim">
    /// The least that the plan's objective can be, should it be in doubt whether its tasks fit.
    /// </param>
    public void Offer(int[] options, double hazard, double claim = double.PositiveInfinity)
    {
        var durations = new double[options.Length];
        var cost = space.Setup;
        var time = 0.0;
        var deferred = space.Options.RequiredAlerts + space.Options.CountedAlerts;
        for (var task = 0; task < options.Length; task++)
        {
            ref readonly var option = ref space.Options[options[task]];
            durations[task] = option.Duration;
            cost += option.Cost;
            deferred -= option.MeetsAlert ? 1 : 0;
            time = space.Work.IsSimultaneous ? Math.Max(time, option.Duration) : time + option.Duration;
        }

        var staffing = options.Length == 0 ? default : space.Work.Staff(durations);
        Doubt = staffing.InDoubt ? Math.Min(Doubt, objective == Measure.Hazard ? hazard : claim) : Doubt;
        if (staffing.People > 0 || options.Length == 0)
        {
            Offer(new(options, new(options.Length == 0 ? 0 : cost + staffing.Cost, time, hazard, deferred), staffing));
        }
    }

    private double ValueOf(Figures figures) =>
        objective == Measure.PricedCost ? figures.Cost + (space.HazardPrice * figures.Hazard) : figures[objective];
}
