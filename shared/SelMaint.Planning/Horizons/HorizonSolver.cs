using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Horizons;

/// <summary>Takes a problem that looks ahead from its learned design to a checked and explained result.</summary>
/// <remarks>
/// The policy chooses the actions. They are then pinned and given to the solver of one break, which staffs them and has
/// them checked like any plan. Where the policy finds no plan, that solver says whether there is one, and how few
/// enforced alerts it must defer.
/// </remarks>
internal sealed class HorizonSolver(
    LearnedDesign learned,
    Problem problem,
    TimeSpan timeLimit,
    CancellationToken cancellation
)
{
    // About a second. A search that ends by its count gives the same plan under any load, which one ended by the
    // clock would not.
    private const long StepsForOneBreak = 100_000_000;

    private readonly DesignModel design = learned.Design;

    public PlanResult Solve()
    {
        var result = ByPolicy(problem) ?? AfterOneBreak();
        return result.Cost is null
            ? result
            : result with
            {
                Status = PlanStatus.Feasible,
                Gap = 1,
                ExpectedFailureCost = design.FailureCost > 0 ? RiskedBy(result) : null,
                Outlook = learned.Later == Layers.Endless ? learned.LongRun : OutlookFrom(result),
            };
    }

    private double RiskedBy(PlanResult result) => design.FailureCost * Precision.Failure(-result.LogReliability!.Value);

    private PlanResult AfterOneBreak()
    {
        var alone = problem with { Horizon = default };
        var counted = new BreakSolver(
            alone,
            TimeSpan.MaxValue,
            new SolveEffort(cancellation) { Ceiling = StepsForOneBreak }
        );
        var (result, _) = counted.Plan(Objective.MinCost, problem.Budget, start: null);
        result = result.Cost is null ? BreakPlanner.Solve(alone, timeLimit, new SolveEffort(cancellation)) : result;
        if (result.Deferred?.Select(alert => alert.Component).ToHashSet() is not { } deferred)
        {
            return result;
        }

        var excused = problem.Components.Select(each => deferred.Contains(each.Id) ? each with { Alert = null } : each);
        return ByPolicy(problem with { Components = [.. excused] }) ?? result;
    }

    /// <param name="posed">The problem, perhaps without some of its alerts.</param>
    private PlanResult? ByPolicy(Problem posed) =>
        learned.Policy == learned.Baseline
            ? null
            : design.WithChoice(choice =>
                RealBreak.TryDecide(learned.Policy, choice, posed, learned.Later) ? Checked(choice) : null
            );

    private PlanResult? Checked(BreakChoice choice)
    {
        var pinned = problem with
        {
            Components =
            [
                .. problem.Components.Select(
                    (each, number) =>
                        each with
                        {
                            Allow = [choice.Picked(number).Action?.Action.Id ?? Component.NoAction],
                        }
                ),
            ],
            Costs = problem.Costs with { Failure = 0 },
        };
        var solver = new BreakSolver(pinned, TimeSpan.MaxValue, new SolveEffort(cancellation));
        var (result, _) = solver.Plan(Objective.MinCost, problem.Budget, start: null);
        if (result.Cost is null)
        {
            return null;
        }

        var benefits = new LaterBenefits(learned, choice).Find();
        return result with { Actions = [.. result.Actions.Select(Explained)] };

        PlannedAction Explained(PlannedAction planned)
        {
            var number = solver.Catalog[planned.Component];
            var component = problem.Components[number];
            var meetsAlert =
                OptionSet.EnforcedAlert(component, design.TypeAt[number].Type) is { } alert
                && choice.Picked(number).Action!.Action.Meets(alert, component.State);
            var isNeeded = result.Reliability - planned.ReliabilityLost < problem.MinReliability;
            return planned with
            {
                RequiredBy =
                    planned.RequiredBy == Requirement.Limit ? Requirement.Limit
                    : !OptionSet.MayBeLeftAlone(component) ? Requirement.Allow
                    : meetsAlert ? Requirement.Alert
                    : null,
                ForLater = benefits[number] is { InsteadOf: null } && isNeeded ? null : benefits[number],
            };
        }
    }

    private Outlook OutlookFrom(PlanResult result)
    {
        var parts = design.PartsOf(problem);
        var actions = result.Actions.ToDictionary(action => action.Component, action => action.Action);
        foreach (var (number, component) in problem.Components.Index())
        {
            var id = actions.GetValueOrDefault(component.Id);
            Array
                .Find(design.TypeAt[number].Actions, each =>
                    each.Action.Id == id && each.Action.AppliesTo(component.State.Working)
                )
                ?.ApplyTo(ref parts[number]);
        }

        var planned = new FirstMission(parts, result.Cost!.Value + RiskedBy(result));
        var alone = design.WithChoice(choice =>
            learned.Policy != learned.Baseline && RealBreak.TryDecide(learned.Baseline, choice, problem, later: 0)
                ? new FirstMission(choice.After(), choice.Cost() + (design.FailureCost * choice.Risk))
                : planned
        );
        return learned.From(planned, alone, cancellation);
    }
}
