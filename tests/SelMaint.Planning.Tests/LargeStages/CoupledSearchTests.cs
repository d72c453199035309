using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Search.Coupled;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Tests.LargeStages;

/// <summary>The search runs alone here. With a good plan handed to it, a wrong cut would seldom show.</summary>
public class CoupledSearchTests
{
    private const int SeedWithAPlanOnTheWindowsEdge = 10509;
    private const int SeedWithATaskJustAtItsConfidence = 12456;

    [Fact]
    public void Its_bound_holds_after_every_node_and_it_ends_at_what_enumeration_finds()
    {
        var withUnits = 0;
        Assert.All(
            EnumerationTests.SeedsOr([
                .. Enumerable.Range(3000, 120),
                SeedWithAPlanOnTheWindowsEdge,
                SeedWithATaskJustAtItsConfidence,
            ]),
            seed =>
            {
                var random = new RandomProblems(seed);
                var problem = seed % 4 == 0 ? random.NextWithManyAlerts() : random.Next();
                var isFixed = seed % 3 != 0 || problem.Types.Values.Any(type => type.PropagatedLifetime is not null);
                problem = isFixed
                    ? problem with
                    {
                        Mission = new(new FixedDuration(random.Pick(8, 8, 1, 0.01, 40))),
                    }
                    : problem;
                foreach (
                    var question in SmallQuestion
                        .About(problem, random)
                        .Where(each => Units.CanCut(each.Space, _ => true))
                )
                {
                    withUnits += AssertSettles(question, mostChoices: random.Pick(1, 1, 4, 12)) > 1 ? 1 : 0;
                }
            }
        );
        Assert.True(withUnits >= 90, $"Only {withUnits} questions had several units.");
    }

    // These are large enough to branch, and small enough for their stages to be listed whole.
    [Fact]
    public void It_proves_what_listing_every_choice_proves()
    {
        var branched = 0;
        Assert.All(EnumerationTests.SeedsOr([.. Enumerable.Range(0, 16)]), seed =>
        {
            var shapes = new SharedSupports(seed);
            var random = new RandomProblems(seed);
            var problem = (seed % 4) switch
            {
                0 => shapes.Trains(2, 2),
                1 => shapes.Set(2, 3, 5),
                2 => shapes.Set(1, 2, 9),
                _ => shapes.Ship(2, supported: false),
            };
            problem = Varied(problem, random);
            var best = ByListing(problem);
            AssertAgrees(problem, Measure.Hazard, -best.LogReliability);
            if (best.Reliability is { } reliability)
            {
                var cheapest = SharedSupports.Cheapest(problem, reliability);
                AssertAgrees(cheapest, Measure.Cost, ByListing(cheapest).Cost);
                var quickest = cheapest with { Objective = Objective.MinTime };
                AssertAgrees(quickest, Measure.Time, ByListing(quickest).Time);
            }

            void AssertAgrees(Problem variant, Measure measure, double? least)
            {
                var solver = new BreakSolver(variant, TimeSpan.MaxValue, new SolveEffort(default));
                var incumbent = new Incumbent(
                    solver.Space,
                    measure,
                    Optimiser.CapsOf(variant.Budget, variant.MinReliability)
                );
                incumbent.Offer([], solver.Before.Hazard);
                var nodes = AssertSettles(
                    solver.Space,
                    incumbent,
                    least ?? double.PositiveInfinity,
                    random.Pick(1, 10, 100)
                );
                branched += nodes > 10 ? 1 : 0;
            }
        });
        Assert.True(branched >= 8, $"Only {branched} searches branched much.");
    }

    [Theory]
    [InlineData(Objective.MaxReliability)]
    [InlineData(Objective.MinCost)]
    [InlineData(Objective.MinTime)]
    public void Ties_are_broken_as_listing_breaks_them(Objective objective) =>
        Assert.All(Enumerable.Range(0, 3), seed =>
        {
            // Like parts of one age tie in every measure but the one that is made to differ.
            var problem = new SharedSupports(seed).Set(2, 3, 6);
            problem = problem with
            {
                Components = [.. problem.Components.Select(each => each with { State = new() { Age = 9000 } })],
            };
            var reliability = ByListing(problem).Reliability!.Value;
            problem = objective == Objective.MaxReliability ? problem : SharedSupports.Cheapest(problem, reliability);
            problem = problem with { Objective = objective };
            var listed = ByListing(problem);
            var result = problem.Solve();
            Assert.Equal((PlanStatus.Optimal, listed.Cost), (result.Status, result.Cost));
            Assert.Equal(listed.Reliability!.Value, result.Reliability!.Value, 1e-6);
        });

    private static Problem Varied(Problem problem, RandomProblems random) =>
        problem with
        {
            Mission = new(
                random.Pick<Duration>(
                    new FixedDuration(500),
                    new FixedDuration(20),
                    new FixedDuration(4000),
                    new EmpiricalDuration([100, 400, 1500])
                )
            ),
            Break = random.Pick(
                problem.Break!,
                problem.Break!,
                problem.Break! with
                {
                    Crew = new HiredCrew(600),
                },
                problem.Break! with
                {
                    Duration = new FixedDuration(3),
                    Extension = new(9, 200),
                },
                problem.Break! with
                {
                    Work = WorkMode.Simultaneous,
                }
            ),
        };

    private static PlanResult ByListing(Problem problem)
    {
        var solver = new BreakSolver(problem, Cases.Patient.TimeLimit, new SolveEffort(default))
        {
            FirstChoiceLimit = ChoiceLimit.Finest,
        };
        var (result, _) = solver.Plan(problem.Objective, problem.Budget, start: null);
        Assert.True(result.Status is PlanStatus.Optimal or PlanStatus.Infeasible);
        return result;
    }

    /// <returns>How many units there were.</returns>
    private static int AssertSettles(SmallQuestion question, int mostChoices)
    {
        try
        {
            AssertSettles(question.Space, question.Incumbent, question.Least, mostChoices);
            question.AssertPlanIsReal();
        }
        catch (Exception failure)
        {
            var asked = $"{question.Incumbent.Objective} within {question.Incumbent.Limits}, lists of {mostChoices}";
            throw new InvalidOperationException($"{failure.Message}\n{asked}\n{Cases.Json(question.Problem)}", failure);
        }

        return Cut(question.Space, mostChoices).Count;
    }

    /// <returns>How many nodes it took.</returns>
    private static int AssertSettles(SearchSpace space, Incumbent incumbent, double least, int mostChoices)
    {
        if (space.Work.TasksMatter)
        {
            AssertEnds(space, incumbent, least, mostChoices, Shortening.Idealise);
        }

        var (nodes, bound) = AssertEnds(space, incumbent, least, mostChoices, Shortening.Sample);
        Assert.True(incumbent.IsProvedBy(bound), $"{bound} proves nothing.");
        return nodes;
    }

    private static (int Nodes, double Bound) AssertEnds(
        SearchSpace space,
        Incumbent incumbent,
        double least,
        int mostChoices,
        Shortening lists
    )
    {
        var units = Cut(space, mostChoices, lists);
        var tables = new StageTableCache(space, double.PositiveInfinity, ChoiceLimit.Finest, lists, units);
        var search = new CoupledSearch(space, tables, incumbent);
        var nodes = 0;
        search.Run(() =>
        {
            AssertBoundHolds();
            return ++nodes < 100_000;
        });
        AssertBoundHolds();
        Assert.True(search.IsFinished);
        return (nodes, search.Bound);

        void AssertBoundHolds() =>
            Assert.True(search.Bound <= (least * (1 + 1e-9)) + 1e-100, $"The bound {search.Bound} is above {least}.");
    }

    private static Units Cut(SearchSpace space, int mostChoices, Shortening lists = Shortening.Sample) =>
        new(space, double.PositiveInfinity, _ => true, mostChoices, lists);
}
