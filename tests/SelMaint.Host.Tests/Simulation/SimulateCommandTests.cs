using SelMaint.Host.Tests.Fitting;
using SelMaint.Planning.Simulation;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Simulation;

public class SimulateCommandTests
{
    private static readonly string Pumps = Repository.Case("fleet/pumps/design.json");

    [Fact]
    public async Task It_compares_four_strategies_and_says_how_the_intervals_were_chosen()
    {
        var table = await CommandRun.OnFileAsync("simulate", Pumps, "--runs 4 --missions 12 --failure-cost 5000");
        var result = (
            await CommandRun.OnFileAsync("simulate", Pumps, "--runs 4 --missions 12 --failure-cost 5000 --json")
        ).Result<SimulationResult>();

        Assert.Equal(
            [Strategy.Optimal, Strategy.Greedy, Strategy.FixedIntervals, Strategy.RepairOnFailure],
            result.Strategies.Select(each => each.Strategy)
        );
        Assert.Matches(
            $@"repair on failure .* {100 * result.Strategies[3].MissionsCompleted.Value:F2} \(",
            table.Output
        );
        Assert.Contains("tuned on separate runs to be the cheapest schedule:", table.Output);
        Assert.Contains("intervals are rough", table.Error);
    }

    [Fact]
    public async Task A_horizon_adds_looking_ahead_which_the_others_are_set_against()
    {
        var design = Repository.PathOf("examples/problems/remote-pumps.json");

        var run = await CommandRun.OnFileAsync("simulate", design, "--runs 4 --missions 12");

        Assert.Matches(@"(?s)Cost over looking ahead.*looking ahead.*one break at a time.*tuned intervals", run.Output);
        Assert.Contains("Costs include 2000 EUR", run.Output);
    }

    [Fact]
    public async Task Costs_are_shown_in_the_currency_of_the_design()
    {
        var hook = Repository.Case("plan/hook.json");

        var run = await CommandRun.OnFileAsync("simulate", hook, "--runs 2 --missions 5 --failure-cost 900");

        Assert.Contains("Cost per mission, EUR", run.Output);
        Assert.Contains("Costs include 900 EUR", run.Output);
    }

    [Theory]
    [InlineData("--runs 1")]
    [InlineData("--missions 10001")]
    [InlineData("--failure-cost NaN")]
    [InlineData("--time-limit -1")]
    public async Task An_option_out_of_range_is_named(string option)
    {
        var run = await CommandRun.OnFileAsync("simulate", Pumps, option);

        Assert.Equal(2, run.Code);
        Assert.StartsWith($"error: {option.Split(' ')[0]}: must be from", run.Error);
    }
}
