using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Work;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Stages;

/// <summary>One thing that can be done with one component.</summary>
/// <param name="Action">Null for leaving it alone.</param>
/// <param name="Cost">With labour.</param>
/// <param name="Load">What it adds to the load that the break caps.</param>
internal readonly record struct Option(
    int Component,
    MaintenanceAction? Action,
    double Cost,
    double Duration,
    double Load,
    Wear Wear
)
{
    /// <summary>Whether it meets an alert that the search requires or counts.</summary>
    public bool MeetsAlert { get; init; }

    /// <summary>Whether it defers an alert that the search counts.</summary>
    public bool DefersAlert { get; init; }
}

/// <summary>
/// Every component's options: those that apply to it, that it is allowed, and that fit into the break by themselves.
/// </summary>
internal sealed class OptionSet
{
    // Bounds the memory of one solve.
    private const int MaxOptions = 5_000_000;

    private readonly Option[] options;
    private readonly int[] starts;
    private readonly Component[] components;

    public OptionSet(Problem problem, Roster roster, WorkRules work, AlertMode mode, WorkMeter meter)
    {
        options = new Option[MostOptions(roster)];
        starts = new int[roster.Count + 1];
        components = roster.Components;
        var longest = work.LongestTask * (1 + Precision.Rounding);
        for (var number = 0; number < roster.Count; number++)
        {
            var component = roster.Components[number];
            var type = roster.Types[number];
            var state = component.State;
            var alert = EnforcedAlert(component, type);
            if (alert is not null && (mode == AlertMode.Ignored || !CanMeet(alert, roster, number, longest)))
            {
                IgnoredAlerts++;
                alert = null;
            }

            var mustMeet = alert is not null && mode == AlertMode.Required;
            var mayDefer = alert is not null && mode == AlertMode.Counted;
            RequiredAlerts += mustMeet ? 1 : 0;
            CountedAlerts += mayDefer ? 1 : 0;
            if (MayBeLeftAlone(component) && !mustMeet)
            {
                options[Count++] = new(number, null, 0, 0, 0, roster.AsTheyStand[number]) { DefersAlert = mayDefer };
            }
            else
            {
                AllowsIdling = false;
            }

            var heaviest = 0.0;
            for (var index = 0; index < type.Actions.Count; index++)
            {
                var action = type.Actions[index];
                var meets = Meets(action, state, alert);
                if (!OfferedActions.IsAllowed(action, state, component.Allow) || (mustMeet && !meets))
                {
                    continue;
                }

                var share = PriceShare(action, roster, number);
                var duration = share * action.Duration;
                meter.Spend(action.ScaleWithAge ? 70 : 0);
                if (duration <= longest)
                {
                    var cost = (share * action.Cost) + (problem.Costs.LabourPerTime * duration);
                    var load = work.Load(duration);
                    var wear = Wear.Of(type, action.Effect.Apply(state));
                    options[Count++] = new(number, action, cost, duration, load, wear)
                    {
                        MeetsAlert = alert is not null && meets,
                        DefersAlert = !meets,
                    };
                    CostGrain = CostGrain.With(cost);
                    LoadGrain = LoadGrain.With(load);
                    Longest = Math.Max(Longest, duration);
                    heaviest = Math.Max(heaviest, load);
                }
            }

            starts[number + 1] = Count;
            MostLoad += heaviest;
            meter.Spend(5 * (1 + type.Actions.Count));
        }
    }

    public int Count { get; }

    /// <summary>The longest duration of any option.</summary>
    public double Longest { get; }

    /// <summary>The most load that any plan can have.</summary>
    public double MostLoad { get; }

    public Grain CostGrain { get; }

    public Grain LoadGrain { get; }

    /// <summary>How many enforced alerts every plan meets.</summary>
    public int RequiredAlerts { get; }

    /// <summary>How many a plan may defer, at the price of one more in its count.</summary>
    public int CountedAlerts { get; }

    /// <summary>How many are neither required nor counted.</summary>
    public int IgnoredAlerts { get; }

    /// <summary>Whether every component may be left alone.</summary>
    public bool AllowsIdling { get; } = true;

    public ReadOnlySpan<Option> All => options.AsSpan(0, Count);

    public ref readonly Option this[int option] => ref options[option];

    public static Recommendation? EnforcedAlert(Component component, ComponentType type) =>
        type.Policy is { Enforce: true } ? component.Alert : null;

    public static bool MayBeLeftAlone(Component component) => component.Allow?.Contains(Component.NoAction) != false;

    public static bool Meets(MaintenanceAction? action, ComponentState state, Recommendation? alert) =>
        alert is null
        || (
            action is not null
            && (alert == Recommendation.Replace ? action.Effect.Renews : action.Effect.ResetsCondition(state))
        );

    /// <summary>What forbids dropping this option's action from a plan, if anything does.</summary>
    public Requirement? RequirementOf(Option option) =>
        !MayBeLeftAlone(components[option.Component]) ? Requirement.Allow
        : option.MeetsAlert ? Requirement.Alert
        : null;

    /// <summary>Whether any of the component's options defers a counted alert.</summary>
    public bool MayDefer(int component)
    {
        foreach (ref readonly var option in All[starts[component]..starts[component + 1]])
        {
            if (option.DefersAlert)
            {
                return true;
            }
        }

        return false;
    }

    public (int First, int End) Of(int component) => (starts[component], starts[component + 1]);

    public T[] Each<T>(Func<Option, T> select)
    {
        var selected = new T[Count];
        for (var option = 0; option < Count; option++)
        {
            selected[option] = select(options[option]);
        }

        return selected;
    }

    private static bool CanMeet(Recommendation? alert, Roster roster, int number, double longestTask)
    {
        var component = roster.Components[number];
        return roster
            .Types[number]
            .Actions.Any(action =>
                OfferedActions.IsAllowed(action, component.State, component.Allow)
                && Meets(action, component.State, alert)
                && PriceShare(action, roster, number) * action.Duration <= longestTask
            );
    }

    // What the action's stated cost and duration are multiplied by.
    private static double PriceShare(MaintenanceAction action, Roster roster, int number)
    {
        var state = roster.Components[number].State;
        return action.ScaleWithAge
            ? Math.Pow(1 - action.Effect.AgeFactorIn(state.Cycle), roster.ResidualLife(number) / state.Age)
            : 1;
    }

    private static int MostOptions(Roster roster)
    {
        var most = roster.Types.Sum(type => 1 + type.Actions.Count);
        return most <= MaxOptions ? most : throw new LimitReachedException(LimitReachedException.OutOfRoom);
    }
}
