using System.Text.Json;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Tests;

namespace SelMaint.Planning.Tests.Horizons;

/// <summary>The benchmark <c>exact</c> does the same for every case and many seeds.</summary>
public class ExactOptimumTests
{
    private const int CaseWithTheMostToGain = 5;

    [Fact]
    public void The_reference_has_the_known_figures_and_the_plans_reach_its_optimum()
    {
        var design = Cases.Parse(
            File.ReadLines(Repository.Case("horizon/designs.jsonl")).ElementAt(CaseWithTheMostToGain)
        );
        using var known = JsonDocument.Parse(
            File.ReadLines(Repository.Case("horizon/expected.jsonl")).ElementAt(CaseWithTheMostToGain)
        );
        var best = known.RootElement.GetProperty("best").GetDouble();
        var alone = known.RootElement.GetProperty("oneBreakAtATime").GetDouble();
        var process = new ExactProcess(design);
        Assert.Equal(best, process.Best(), 0.1);
        Assert.Equal(alone, process.CostOf(problem => Plan(problem with { Horizon = default })), 0.1);
        Assert.Equal(best, process.CostOf(Plan), 0.001 * best);

        var result = design.Solve();
        Assert.Equal((PlanStatus.Feasible, 1), (result.Status, result.Gap));
        Assert.Equal(best, result.Outlook!.CostPerMission.Value, 0.01 * best);
        Assert.Equal(alone, result.Outlook.OneBreakAtATime.Value, 0.01 * alone);
        Assert.InRange(alone - best, result.Outlook.Saving.Lower!.Value - 10, result.Outlook.Saving.Upper!.Value + 10);
    }

    [Fact]
    public void With_imperfect_actions_the_plans_are_within_two_percent() =>
        Assert.All(EnumerationTests.SeedsOr([1001]), seed =>
        {
            var design = LongRunFamilies.Serviced(seed, components: 2);
            var process = new ExactProcess(design);
            var planner = new QuickPlanner(effort: 0.1);
            Assert.InRange(process.CostOf(problem => planner.Solve(problem).Choices()) / process.Best(), 0.999, 1.02);
        });

    [Fact]
    public void A_number_of_missions_is_planned_for_and_nothing_after_it()
    {
        const int Missions = 4;
        var design = LongRunFamilies.Serviced(1000, components: 2);
        design = design with
        {
            Components = [.. design.Components.Select(each => each with { State = new() { Age = 200 } })],
            Costs = new(Setup: 1500) { Failure = 3000 },
            Horizon = Horizon.Of(Missions),
        };
        var process = new ExactProcess(design);
        var planner = new QuickPlanner(effort: 0.05);
        var best = process.Best(Missions);
        var alone = process.CostOf(problem => Plan(problem with { Horizon = default }), Missions);
        Assert.InRange(process.CostOf(problem => planner.Solve(problem).Choices(), Missions) / best, 0.999, 1.005);
        Assert.True(alone > 1.05 * best, $"One break at a time costs {alone}, and the best {best}.");

        var outlook = planner.Solve(design).Outlook!;
        Assert.Equal(Missions, outlook.Missions);
        Assert.Equal(best, outlook.CostPerMission.Value, 0.04 * best);
        Assert.Equal(alone, outlook.OneBreakAtATime.Value, 0.04 * alone);
    }

    private static Dictionary<string, string> Plan(Problem problem) => problem.Solve().Choices();
}
