using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Tests.LargeStages;

/// <summary>One measure to make least on a small random problem, with what enumeration says of it.</summary>
/// <param name="Plans">Those that are within the limits, or miss them only by rounding.</param>
/// <param name="Least">The best of those that are clear of rounding; infinity if there is none.</param>
internal sealed record SmallQuestion(
    Problem Problem,
    SearchSpace Space,
    Incumbent Incumbent,
    List<Enumeration.Plan> Plans,
    double Least
)
{
    /// <summary>A question for each measure, under limits of its own.</summary>
    public static IEnumerable<SmallQuestion> About(Problem problem, RandomProblems random)
    {
        var all = new Enumeration(problem).Plans;
        foreach (var measure in Enum.GetValues<Measure>().Except([Measure.PricedCost]))
        {
            var objective = measure == Measure.Time ? Objective.MinTime : Objective.MinCost;
            var limited = EnumerationTests.Limited(problem with { Objective = objective }, all, random);
            var solver = new BreakSolver(
                limited,
                TimeSpan.MaxValue,
                new SolveEffort(default),
                alerts: AlertMode.Counted
            );
            var options = solver.Space.Options;
            if (measure == Measure.Deferred && options.CountedAlerts == 0)
            {
                continue;
            }

            var caps = Optimiser.CapsOf(limited.Budget, limited.MinReliability) with
            {
                Deferred = random.Pick(double.PositiveInfinity, double.PositiveInfinity, 0, 1),
            };
            var incumbent = new Incumbent(solver.Space, measure, caps);
            if (options.AllowsIdling)
            {
                incumbent.Offer([], solver.Before.Hazard);
            }

            var plans = all.ConvertAll(plan => plan with { Deferred = plan.Deferred - options.IgnoredAlerts });
            var surely = plans.Where(plan => IsWithin(plan, caps, 1 - 1e-8)).Select(plan => FiguresOf(plan)[measure]);
            yield return new(
                limited,
                solver.Space,
                incumbent,
                plans.FindAll(plan => IsWithin(plan, caps, 1 + 1e-8)),
                surely.Append(double.PositiveInfinity).Min()
            );
        }
    }

    /// <summary>Holds the incumbent's figures against those that enumeration has for the same actions.</summary>
    public void AssertPlanIsReal()
    {
        if (Incumbent.Best is not { } best)
        {
            return;
        }

        var actions = Enumerable.Repeat("none", Problem.Components.Count).ToArray();
        foreach (var option in best.Options)
        {
            actions[Space.Options[option].Component] = Space.Options[option].Action!.Id;
        }

        var plan = FiguresOf(Assert.Single(Plans, each => each.Actions.SequenceEqual(actions)));
        Assert.Equal(plan.Cost, best.Figures.Cost, 1e-9 * (1 + plan.Cost));
        Assert.Equal(plan.Hazard, Math.Min(best.Figures.Hazard, 1e100), (1e-7 * plan.Hazard) + 1e-100);
        Assert.Equal(plan.Deferred, best.Figures.Deferred);
    }

    private static Figures FiguresOf(Enumeration.Plan plan) =>
        new(plan.Cost, plan.Time, Math.Min(plan.Hazard, 1e100), plan.Deferred);

    // A cost that is exactly at the budget is within it.
    private static bool IsWithin(Enumeration.Plan plan, Figures caps, double share) =>
        plan.Cost <= caps.Cost * Math.Max(1, share)
        && plan.Hazard <= caps.Hazard * share
        && plan.Deferred <= caps.Deferred;
}
