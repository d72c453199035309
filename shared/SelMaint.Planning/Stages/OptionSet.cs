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
internal readonly record struct Option(int Component, MaintenanceAction? Action, double Cost, double Duration, double Load, Wear Wear);

/// <summary>Every component's options: those that apply to it, that it is allowed, and that fit into the break by themselves.</summary>
internal sealed class OptionSet
{
    private readonly Option[] options;
    private readonly int[] starts;

    public OptionSet(Problem problem, Roster roster, WorkRules work, bool enforce, WorkMeter meter)
    {
        (options, starts, Requirements) = (new Option[MostOptions(roster)], new int[roster.Count + 1], new Requirement?[roster.Count]);
        var longest = work.LongestTask * (1 + Precision.Rounding);
        for (var number = 0; number < roster.Count; number++)
        {
            var (component, type) = (roster.Components[number], roster.Types[number]);
            var (state, alert, residualLife) = (component.State, enforce ? EnforcedAlert(component, type) : null, double.NaN);
            Requirements[number] = component.Allow?.Contains(Component.NoAction) == false ? Requirement.Allow
                : alert is null ? null
                : Requirement.Alert;
            if (Requirements[number] is null)
            {
                options[Count++] = new(number, null, 0, 0, 0, roster.AsTheyStand[number]);
            }

            for (var index = 0; index < type.Actions.Count; index++)
            {
                var action = type.Actions[index];
                if (!IsOffered(action, component) || !Meets(action, state, alert))
                {
                    continue;
                }

                var share = 1.0;
                if (action.ScaleWithAge)
                {
                    if (double.IsNaN(residualLife))
                    {
                        residualLife = type.Lifetime.MeanResidualLife(state.Age, state.HazardFactor);
                        meter.Spend(200);
                    }

                    share = Math.Pow(1 - action.Effect.AgeFactorIn(state.Cycle), residualLife / state.Age);
                }

                if (share * action.Duration is var duration && duration <= longest)
                {
                    var cost = (share * action.Cost) + (problem.Costs.LabourPerTime * duration);
                    options[Count++] = new(number, action, cost, duration, work.Load(duration), Wear.Of(type, action.Effect.Apply(state)));
                }
            }

            starts[number + 1] = Count;
            meter.Spend(5 * (1 + type.Actions.Count));
        }
    }

    public int Count { get; }

    public int Components => Requirements.Length;

    /// <summary>For each component, what forbids leaving it alone.</summary>
    public Requirement?[] Requirements { get; }

    public bool AllowsIdling => Array.TrueForAll(Requirements, requirement => requirement is null);

    public ReadOnlySpan<Option> All => options.AsSpan(0, Count);

    public ref readonly Option this[int option] => ref options[option];

    public static Recommendation? EnforcedAlert(Component component, ComponentType type) => type.Policy is { Enforce: true } ? component.Alert : null;

    public static bool IsOffered(MaintenanceAction action, Component component) =>
        action.AppliesTo(component.State.Working) && (component.State.Age > 0 || !action.ScaleWithAge)
            && component.Allow?.Contains(action.Id) != false;

    public static bool Meets(MaintenanceAction? action, ComponentState state, Recommendation? alert) =>
        alert is null || (action is not null && (alert == Recommendation.Replace ? action.Effect.Renews : action.Effect.ResetsCondition(state)));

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

    /// <summary>The most that any plan can add up to.</summary>
    public double Most(Func<Option, double> amount)
    {
        var sum = 0.0;
        for (var component = 0; component < Components; component++)
        {
            var most = 0.0;
            for (var option = starts[component]; option < starts[component + 1]; option++)
            {
                most = Math.Max(most, amount(options[option]));
            }

            sum += most;
        }

        return sum;
    }

    private static int MostOptions(Roster roster) =>
        roster.Types.Sum(type => 1 + type.Actions.Count) is <= 5_000_000 and var most
            ? most
            : throw new LimitReachedException(LimitReachedException.OutOfRoom);
}
