using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

/// <summary>Problems too large to enumerate, whose answers are known some other way.</summary>
public class LargeProblemTests
{
    // Whole prices and times let a table over both find the optimum. Some systems have a few huge items, some many that
    // are alike, and in some many plans tie.
    [Fact]
    public void A_long_series_gets_what_dynamic_programming_finds() => Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var random = new Random(seed);
            var kinds = Enumerable
                .Range(0, seed % 3 == 0 ? 3 : 150)
                .Select(_ => random.NextDouble() < 0.05 ? 12 : 1)
                .Select(size =>
                    (
                        Cost: size * random.Next(1, 9),
                        Time: random.Next(0, 6),
                        Age: seed % 2 == 0 ? 0 : size * random.NextDouble()
                    )
                )
                .Select(kind => kind with { Age = kind.Age + kind.Cost + kind.Time + (random.NextDouble() / 10) })
                .Select(kind => seed % 5 == 1 ? kind with { Age = Math.Round(kind.Age) } : kind)
                .ToList();
            var items = Enumerable.Range(0, 150).Select(number => kinds[number % kinds.Count]).ToList();
            var budget = random.Next(50, 400);
            var hours = random.Next(40, 150);
            var gains = new double[budget + 1, hours + 1];
            foreach (var (cost, time, age) in items)
            {
                for (var money = budget; money >= cost; money--)
                {
                    for (var left = hours; left >= time; left--)
                    {
                        gains[money, left] = Math.Max(
                            gains[money, left],
                            gains[money - cost, left - time] + (2e-4 * age)
                        );
                    }
                }
            }

            var result = (
                Series([.. items.Select(item => ((double)item.Cost, (double)item.Time, item.Age))]) with
                {
                    Budget = budget,
                    Break = new() { Duration = new FixedDuration(hours) },
                }
            ).Solve();
            Assert.Equal(PlanStatus.Optimal, result.Status);
            var gain = result.LogReliability!.Value - result.LogReliabilityBefore!.Value;
            Assert.Equal(gains[budget, hours], gain, 1e-6);
            Assert.Equal(
                Enumerable.Range(0, budget + 1).First(money => gains[money, hours] >= gain - 1e-12),
                result.Cost
            );
        });

    [Fact]
    public void Thousands_of_like_components_with_a_reliability_too_small_for_a_double()
    {
        var result = (Series([.. Enumerable.Repeat((3.0, 1.0, 2500.0), 3000)]) with { Budget = 3001 }).Solve();
        Assert.Equal((PlanStatus.Optimal, 1000, 0.0), (result.Status, result.Actions.Count, result.Reliability));
        Assert.Equal(-1000.3, result.LogReliability!.Value, 1e-6);
        Assert.Equal(1 - Math.Exp(-0.5), result.Actions[0].ShareLost!.Value, 1e-9);
    }

    [Fact]
    public void Free_actions_are_chosen_for_reliability()
    {
        var free = Series([.. Enumerable.Range(0, 500).Select(number => (0.0, 1.0, 1.0 + number))]) with
        {
            Objective = Objective.MinCost,
            MinReliability = 1e-10,
            Break = new() { Duration = new FixedDuration(100) },
        };
        Assert.Equal(
            Enumerable.Range(400, 100).Select(number => $"c{number}"),
            free.Solve().Actions.Select(action => action.Component)
        );
    }

    [Fact]
    public void Copies_of_an_isolation_stage_each_get_its_plan()
    {
        var one = Cases.Load("published/maaroufi-isolation.json");
        var copies = Enumerable.Range(0, 60).ToList();
        var result = (
            one with
            {
                Components =
                [
                    .. copies.SelectMany(copy =>
                        one.Components.Select(component => component with { Id = component.Id + copy })
                    ),
                ],
                Structure = new SeriesBlock([
                    .. copies.Select(copy => new PathsBlock([
                        [$"D{copy}"],
                        [$"B{copy}", $"C{copy}"],
                    ])),
                ]),
                Isolation = [.. copies.Select(copy => new Isolation($"A{copy}", [$"B{copy}", $"C{copy}"]))],
                MinReliability = Math.Pow(0.8824, 60),
            }
        ).Solve();
        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.Equal(copies.Select(copy => $"D{copy}"), result.Actions.Select(action => action.Component));
    }

    [Fact]
    public void A_supply_that_every_stage_depends_on_counts_once()
    {
        var plain = Families.Plant(300, 1, 0.7);
        var supplied = plain with
        {
            Types = new Dictionary<string, ComponentType>(plain.Types)
            {
                ["supply"] = new(new PerMissionLifetime(0.9), []),
            },
            Components = [.. plain.Components, new("supply", "supply")],
            Isolation = [new("supply", [.. plain.Components.Select(component => component.Id)])],
        };
        Assert.Equal(0.9 * plain.Solve().Reliability!.Value, supplied.Solve().Reliability!.Value, 1e-6);
    }

    // The most reliable plan for a budget, and the cheapest plan that is as reliable, are found by different searches.
    [Theory]
    [InlineData("random mission")]
    [InlineData("overrun")]
    [InlineData("simultaneous")]
    [InlineData("parallel")]
    [InlineData("bridges")]
    public void The_two_objectives_agree(string kind)
    {
        var imperfect = Families.Imperfect(200, 2, 5);
        var problem = kind switch
        {
            "random mission" => imperfect with { Mission = new(new UniformDuration(2, 20)) },
            "overrun" => imperfect with
            {
                Break = new()
                {
                    Duration = new FixedDuration(3),
                    Crew = new HiredCrew(4),
                    Extension = new(3, 30),
                },
            },
            "simultaneous" => imperfect with
            {
                Break = new()
                {
                    Duration = new FixedDuration(1),
                    Work = WorkMode.Simultaneous,
                    Extension = new(5, 40),
                },
            },
            "parallel" => Families.Parallel(30, 2),
            _ => Families.Bridges(20, 2),
        };
        var best = problem.Solve();
        var asGood = (
            problem with
            {
                Objective = Objective.MinCost,
                Budget = null,
                MinReliability = best.Reliability,
            }
        ).Solve();
        var beyond = best.Reliability + Math.Min(2e-6, 2e-4 * (1 - best.Reliability!.Value));
        var better = (problem with { Objective = Objective.MinCost, MinReliability = beyond }).Solve();
        Assert.Equal(
            (PlanStatus.Optimal, PlanStatus.Optimal, PlanStatus.Infeasible),
            (best.Status, asGood.Status, better.Status)
        );
        Assert.InRange(asGood.Cost!.Value, 0.98 * best.Cost!.Value, (1 + 1e-6) * best.Cost.Value);
    }

    [Fact]
    public void A_search_that_is_stopped_at_any_step_has_an_honest_gap()
    {
        var problem = Cases.Load("large/imperfect-1000-minCost.json");
        var outcomes = Enumerable
            .Range(0, 12)
            .Select(stop =>
            {
                var effort = new Model.SolveEffort(default);
                var optimiser = new BreakSolver(problem, Cases.Patient.TimeLimit, effort).Optimiser;
                optimiser.Prepare();
                effort.Ceiling = effort.Spent + (stop * 15_000);
                return optimiser.Solve(problem.Objective, Search.Optimiser.CapsOf(null, problem.MinReliability));
            })
            .ToList();
        Assert.All(outcomes, outcome =>
            Assert.InRange(5618.022473107749, outcome.Bound, 1e-6 + (outcome.Best?.Figures.Cost ?? double.MaxValue))
        );
        Assert.Contains(outcomes, outcome => outcome is { Best: not null, Reason: not null });
    }

    [Fact]
    public void With_no_time_nothing_is_claimed_and_cancelling_throws()
    {
        var problem = Cases.Load("large/plant-10000-maxReliability.json");
        var result = BreakPlanner.Solve(
            problem,
            new() { TimeLimit = TimeSpan.Zero },
            TestContext.Current.CancellationToken
        );
        Assert.Equal((PlanStatus.Unknown, null), (result.Status, result.Cost));
        Assert.Throws<OperationCanceledException>(() =>
            BreakPlanner.Solve(problem, null, new CancellationToken(canceled: true))
        );
    }

    [Theory]
    [InlineData("search", PlanStatus.Optimal, PlanStatus.Feasible)]
    [InlineData("ties", PlanStatus.Optimal, PlanStatus.Feasible)]
    [InlineData("diagnosis", PlanStatus.Infeasible, PlanStatus.Unknown)]
    public void A_proved_result_is_the_same_whatever_the_time_limit(
        string longestStep,
        PlanStatus proved,
        PlanStatus cutShort
    )
    {
        var random = new Random(1);
        var problem = longestStep switch
        {
            "search" => Cases.Load("large/imperfect-1000-minCost.json"),
            "diagnosis" => Cases.Load("large/imperfect-100-maxReliability.json") with { MinReliability = 0.999999 },

            // Doing nothing is proved cheapest at once. All the work is in finding the most reliable free plan.
            _ => Series([
                .. Enumerable.Range(0, 1000).Select(_ => (0.0, random.NextDouble(), random.NextDouble())),
            ]) with
            {
                Objective = Objective.MinCost,
                Break = new() { Duration = new FixedDuration(50) },
            },
        };
        var unlimited = BreakPlanner.Solve(
            problem,
            new() { TimeLimit = TimeSpan.MaxValue },
            TestContext.Current.CancellationToken
        );
        var results = TickingClock.SolveUnderRisingLimits(problem);
        Assert.Equal(proved, unlimited.Status);
        Assert.Contains(results, result => result.Status == cutShort);
        Assert.True(
            Cases.AreSame(unlimited, results[^1]),
            "The first result that claims a proof is not the proved one."
        );
    }

    // Replacing a component lowers the mission's hazard by 0.0002 times its age.
    private static Problem Series(List<(double Cost, double Time, double Age)> items) =>
        new()
        {
            Types = items
                .Index()
                .ToDictionary(
                    each => $"t{each.Index}",
                    each => new ComponentType(
                        new WeibullLifetime(2, 100),
                        [new("replace", each.Item.Cost, each.Item.Time) { Effect = new() { Renews = true } }]
                    )
                ),
            Components =
            [
                .. items.Select(
                    (item, number) => new Component($"c{number}", $"t{number}") { State = new() { Age = item.Age } }
                ),
            ],
            Structure = new SeriesBlock([.. items.Select((_, number) => new ComponentBlock($"c{number}"))]),
            Mission = new(new FixedDuration(1)),
            Objective = Objective.MaxReliability,
        };
}
