using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning;

/// <summary>
/// Shows how far a plan rests on its model, by holding it against another version of the same problem: one with rival
/// lifetimes, say, or a longer mission.
/// </summary>
public static class PlanComparison
{
    /// <summary>Refuses a version that has other components than the problem.</summary>
    /// <exception cref="InputException">It has. The place is in the version.</exception>
    public static void CheckVersion(Problem problem, Problem version)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(version);
        var ids = problem.Components.Select(component => component.Id).ToList();
        var others = version.Components.Select(component => component.Id).ToList();
        var fault =
            ids.Except(others).FirstOrDefault() is { } missing ? $"lacks {Names.Quote(missing)}"
            : others.Except(ids).FirstOrDefault() is { } added ? $"also has {Names.Quote(added)}"
            : null;
        if (fault is not null)
        {
            throw new InputException("$.components", $"a version must have the problem's components, but this {fault}");
        }
    }

    /// <summary>What a plan for the problem achieves if the version is true, and what could be achieved then.</summary>
    /// <param name="options">The time limit holds for each of up to three solves.</param>
    /// <exception cref="InputException">
    /// The version has other components, does not offer one of the plan's actions, or cannot be evaluated.
    /// </exception>
    /// <exception cref="OperationCanceledException">A solve was cancelled.</exception>
    public static VersionResult Under(
        Problem problem,
        PlanResult plan,
        Problem version,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        CheckVersion(problem, version);
        ArgumentNullException.ThrowIfNull(plan);
        var price = plan.Cost ?? throw new ArgumentException("The result has no plan.", nameof(plan));
        var chosen = plan.Actions.ToDictionary(action => action.Component, action => action.Action);
        var log = MissionReliability.LogOf(version with { Components = [.. version.Components.Select(Maintained)] });

        // Prices may differ too, or scale with a lifetime.
        var free = version with { Objective = Objective.MaxReliability, Budget = null, MinReliability = null };
        var same = Pinned(free with { Components = [.. version.Components.Select(Pin)] }, options, cancellation);
        var isForReliability = problem.Objective == Objective.MaxReliability;
        var budget = isForReliability ? version.Budget : same.Cost ?? price;
        return new VersionResult
        {
            Reliability = Math.Exp(log),
            LogReliability = double.IsFinite(log) ? log : null,
            Cost = same.Cost,
            MeetsLimits =
                same.Status == PlanStatus.Unknown
                    ? null
                    : same.Cost <= (version.Budget ?? same.Cost) * (1 + Precision.Rounding)
                        && -log <= Search.Optimiser.CapsOf(null, version.MinReliability).Hazard,
            Best = BreakPlanner.Solve(free with { Budget = budget }, options, cancellation) with { Budget = budget },
            Own = isForReliability
                ? null
                : BreakPlanner.Solve(version with { Objective = problem.Objective }, options, cancellation),
        };

        Component Pin(Component component)
        {
            var action = chosen.GetValueOrDefault(component.Id, Component.NoAction);
            return component with { Allow = component.Allow?.Contains(action) == false ? [] : [action] };
        }

        Component Maintained(Component component, int place)
        {
            if (!chosen.TryGetValue(component.Id, out var id))
            {
                return component;
            }

            var action = version
                .Types[component.Type]
                .Actions.FirstOrDefault(each => each.Id == id && each.AppliesTo(component.State.Working));
            return action is not null
                ? component with
                {
                    State = action.Apply(component.State),
                }
                : throw new InputException(
                    $"$.components[{place}]",
                    $"the plan gives {Names.Quote(component.Id)} the action {Names.Quote(id)}, which it cannot get here"
                );
        }
    }

    // Only whether there is a plan is wanted, and not why there is none.
    private static PlanResult Pinned(Problem problem, SolveOptions? options, CancellationToken cancellation)
    {
        try
        {
            var solver = new BreakSolver(problem, (options ?? new()).TimeLimit, new SolveEffort(cancellation));
            return solver.Plan(problem.Objective, budget: null, start: null).Result;
        }
        catch (LimitReachedException limit)
        {
            return limit.Result;
        }
    }
}
