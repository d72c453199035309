using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Horizons;
using SelMaint.Planning.Model;

namespace SelMaint.Planning;

/// <summary>What the life that an action gives its component is worth over the rest of the horizon.</summary>
/// <param name="Value">
/// An estimate of what the component will cost less after the next mission than if it were left alone. The action's own
/// cost is not taken off.
/// </param>
public sealed record LifeValue(string Component, string Action, double Value);

/// <summary>
/// What a problem with a <see cref="Problem.Horizon"/> needs to have learned before it can be planned. That depends on
/// all of it but its components' states, <c>allow</c> and alerts.
/// <see cref="BreakPlanner.Solve(Problem, SolveOptions, CancellationToken)"/> learns it when it is first needed, and
/// the process remembers the designs that it has used most lately.
/// </summary>
public static class LookAhead
{
    /// <summary>Whether the problem's plan is made for more than the next mission.</summary>
    public static bool AppliesTo(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return problem is { Horizon.LooksAhead: true, Objective: Objective.MinCost };
    }

    /// <summary>Whether the problem can be planned without learning anything first.</summary>
    public static bool IsLearned(Problem problem) => !AppliesTo(problem) || LearnedDesigns.Shared.Knows(problem);

    /// <summary>Learns the design now, unless it is known or need not be.</summary>
    /// <exception cref="InputException">The structure is too entangled to look ahead.</exception>
    /// <exception cref="OperationCanceledException">Learning was cancelled.</exception>
    public static void Learn(Problem problem, CancellationToken cancellation = default)
    {
        if (AppliesTo(problem))
        {
            _ = Learned(problem, cancellation);
        }
    }

    /// <summary>
    /// The value of each action that applies to each component as it stands. They add up over components, so another
    /// search can look ahead by taking them off its actions' costs. All are 0 for a horizon of one mission.
    /// </summary>
    /// <inheritdoc cref="Learn" path="/exception"/>
    public static IReadOnlyList<LifeValue> ValuesOfActions(Problem problem, CancellationToken cancellation = default)
    {
        var learned = AppliesTo(problem) ? Learned(problem, cancellation) : null;
        return
        [
            .. from each in problem.Components.Index()
            let type = problem.Types[each.Item.Type]
            from action in type.Actions.Index()
            where OfferedActions.IsAllowed(action.Item, each.Item.State, allow: null)
            select new LifeValue(
                each.Item.Id,
                action.Item.Id,
                learned?.ValueOf(each.Index, Part.Of(each.Item, type), action.Index) ?? 0
            ),
        ];
    }

    internal static LearnedDesign Learned(Problem problem, CancellationToken cancellation)
    {
        try
        {
            return LearnedDesigns.Shared.For(problem, cancellation);
        }
        catch (LimitReachedException limit)
        {
            throw new InputException("$.structure", limit.Message);
        }
    }
}
