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
);

/// <summary>
/// Every component's options: those that apply to it, that it is allowed, and that fit into the break by themselves.
/// </summary>
internal sealed class OptionSet
{
    private readonly Option[] options;
    private readonly int[] starts;

    public OptionSet(Problem problem, Roster roster, WorkRules work, bool enforce, WorkMeter meter)
    {
        options = new Option[MostOptions(roster)];
        starts = new int[roster.Count + 1];
        Requirements = new Requirement?[roster.Count];
        var longest = work.LongestTask * (1 + Precision.Rounding);
        for (var number = 0; number < roster.Count; number++)
        {
            var component = roster.Components[number];
            var type = roster.Types[number];
            var state = component.State;
            var alert = enforce ? EnforcedAlert(component, type) : null;
            Requirements[number] =
                !MayBeLeftAlone(component) ? Requirement.Allow
                : alert is null ? null
                : Requirement.Alert;
            if (Requirements[number] is null)
            {
                options[Count++] = new(number, null, 0, 0, 0, roster.AsTheyStand[number]);
            }

            var heaviest = 0.0;
            for (var index = 0; index < type.Actions.Count; index++)
            {
                var action = type.Actions[index];
                if (!OfferedActions.IsAllowed(action, state, component.Allow) || !Meets(action, state, alert))
                {
                    continue;
                }

                var share = action.ScaleWithAge
                    ? Math.Pow(1 - action.Effect.AgeFactorIn(state.Cycle), roster.ResidualLife(number) / state.Age)
                    : 1;
                meter.Spend(action.ScaleWithAge ? 70 : 0);
                if (share * action.Duration is var duration && duration <= longest)
                {
                    var cost = (share * action.Cost) + (problem.Costs.LabourPerTime * duration);
                    var load = work.Load(duration);
                    options[Count++] = new(
                        number,
                        action,
                        cost,
                        duration,
                        load,
                        Wear.Of(type, action.Effect.Apply(state))
                    );
                    CostGrain = CostGrain.With(cost);
                    LoadGrain = LoadGrain.With(load);
                    Longest = Math.Max(Longest, duration);
                    heaviest = Math.Max(heaviest, load);
                }
            }

            starts[number + 1] = Count;
            MostLoad = MostLoad + heaviest;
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

    /// <summary>For each component, what forbids leaving it alone.</summary>
    public Requirement?[] Requirements { get; }

    public bool AllowsIdling => Array.TrueForAll(Requirements, requirement => requirement is null);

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

    private static int MostOptions(Roster roster) =>
        roster.Types.Sum(type => 1 + type.Actions.Count) is <= 5_000_000 and var most
            ? most
            : throw new LimitReachedException(LimitReachedException.OutOfRoom);
}
