using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Search.Local;

namespace SelMaint.Planning.Tests.LargeStages;

/// <summary>The search runs alone here, and for a counted number of steps.</summary>
public class LocalSearchTests
{
    [Fact]
    public void Under_every_kind_of_limit_its_plan_is_real_and_nearly_always_the_best()
    {
        var asked = 0;
        var missed = new List<string>();
        Assert.All(EnumerationTests.SeedsOr([.. Enumerable.Range(4000, 100)]), seed =>
        {
            var random = new RandomProblems(seed);
            var problem = seed % 4 == 0 ? random.NextWithManyAlerts() : random.Next();
            var propagates = problem.Types.Values.Any(type => type.PropagatedLifetime is not null);
            problem = propagates ? problem with { Mission = new(new FixedDuration(8)) } : problem;
            foreach (var question in SmallQuestion.About(problem, random).Where(each => each.Plans.Count > 0))
            {
                new LocalSearch(question.Space, new(question.Space), question.Incumbent).Run(100_000, () => true);
                question.AssertPlanIsReal();
                asked++;
                if (question.Incumbent.Value > 1.01 * question.Least)
                {
                    missed.Add($"{seed} {question.Incumbent.Objective} {question.Incumbent.Value} {question.Least}");
                }
            }
        });
        Assert.True(asked >= 150 && missed.Count <= asked / 50, $"Of {asked} it missed {string.Join(", ", missed)}.");
    }

    // The optima are proved by the whole planner. The steps are about a twentieth of a second's.
    [Theory]
    [InlineData("aircraft-minCost", 24_911)]
    [InlineData("ship-shared-minCost", 69_201)]
    [InlineData("supported-3x10-minCost", 19_734)]
    [InlineData("supported-4x30-minCost", 59_562)]
    [InlineData("supported-4x30", 0.002_284)]
    [InlineData("mesh-4x4", 2.862_79e-6)]
    [InlineData("ship-front", 0.092_755)]
    public void On_shared_supports_it_comes_within_one_percent_at_once(string name, double least)
    {
        var problem = Cases.Load($"shared-supports/{name}.json");
        var space = new BreakSolver(problem, TimeSpan.MaxValue, new SolveEffort(default)).Space;
        var measure = problem.Objective == Objective.MinCost ? Measure.Cost : Measure.Hazard;
        var incumbent = new Incumbent(space, measure, Optimiser.CapsOf(problem.Budget, problem.MinReliability));
        new LocalSearch(space, new(space), incumbent).Run(5_000_000, () => true);
        Assert.InRange(incumbent.Value, 0.999 * least, 1.01 * least);
    }
}
