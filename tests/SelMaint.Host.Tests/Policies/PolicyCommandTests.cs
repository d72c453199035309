using System.Text.Json;
using System.Xml.Linq;
using SelMaint.Contracts.Policies;
using SelMaint.Host.Tests.Fitting;
using SelMaint.Reliability.Policies;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Policies;

public class PolicyCommandTests
{
    private const string Lifetime = """ "lifetime": {"distribution": "weibull", "shape": 3, "scale": 100} """;
    private const string Costs = """ "costs": {"corrective": 9, "preventive": 1, "replacement": 20} """;

    [Theory]
    [InlineData("best", "")]
    [InlineData("best", "--cycles 6")]
    [InlineData("given", "--threshold 0.47 --cycles 5")]
    public async Task The_published_case_gives_the_expected_policy(string name, string options)
    {
        var expected = JsonElement.Parse(File.ReadAllText(Repository.Case("policy/expected.json"))).GetProperty(name);
        var policy = (
            await CommandRun.OnFileAsync(
                "policy",
                Repository.Case("policy/threshold.json"),
                $"{options} --model paper --json"
            )
        ).Result<PolicyResult>();
        Assert.Equal(expected.GetProperty("threshold").GetDouble(), policy.Threshold, 1e-6);
        Assert.Equal(expected.GetProperty("cycles").GetInt32(), policy.Cycles);
        Assert.Equal(expected.GetProperty("availability").GetDouble(), policy.Availability!.Value, 1e-11);
        Assert.Equal(
            expected.GetProperty("intervals").EnumerateArray().Select(each => each.GetDouble()),
            policy.Intervals,
            (a, b) => Math.Abs(a - b) < 1e-4
        );
    }

    [Fact]
    public async Task Prevention_that_only_the_approximation_favours_is_not_advised()
    {
        async Task<PolicyResult> RunAsync(string options) =>
            (
                await CommandRun.OnFileAsync(
                    "policy",
                    Repository.Case("policy/policy-not-optimal.json"),
                    $"{options} --json"
                )
            ).Result<PolicyResult>();

        var best = await RunAsync("");
        var papers = await RunAsync("--model paper");
        var papersInTruth = await RunAsync($"--threshold {papers.Threshold} --cycles {papers.Cycles}");

        // The true costs are those of a simulation.
        Assert.Equal(1, best.CostPerUsage!.Value / 0.0002136, 0.005);
        Assert.Equal(1, papersInTruth.CostPerUsage!.Value / 0.000227, 0.005);
        Assert.True(best.RunToFailure);
        Assert.Equal(0.2772, papers.Threshold, 1e-4);
        Assert.Equal((UsageModel.Actual, UsageModel.Paper), (best.Model, papers.Model));
    }

    [Theory]
    [InlineData("availability.json", "\"policy\": {\"threshold\": 0.", "Availability by threshold")]
    [InlineData("cost.json", "per unit of usage", "Cost per unit of usage by threshold")]
    [InlineData("run-to-failure.json", "prevention does not pay", "Reliability of a new component")]
    public async Task The_examples_are_explained_and_drawn(string name, string printed, string drawn)
    {
        var run = await CommandRun.OnFileAsync("policy", Repository.PathOf($"examples/policies/{name}"), "--plot PLOT");
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Contains(printed, run.Output);
        Assert.Contains(XDocument.Parse(run.Plot!).Descendants(), element => element.Value == drawn);
    }

    [Fact]
    public async Task A_service_that_renews_is_never_worth_ending_and_the_limit_is_named()
    {
        var policy = (
            await CommandRun.OnTextAsync(
                "policy",
                $$"""{ {{Lifetime}}, {{Costs}}, "ageFactor": 0, "maxCycles": 30 }""",
                "--json"
            )
        ).Result<PolicyResult>();
        Assert.Equal(30, policy.Cycles);
        Assert.Contains("does not pay within 30 cycles", policy.Warnings.Single());
    }

    [Theory]
    [InlineData($"{{{Lifetime}}}", "", "needs durations")]
    [InlineData($"{{{Lifetime}, {Costs}, \"agefactor\": 1}}", "", "did you mean \"ageFactor\"")]
    [InlineData($"{{{Lifetime}, {Costs}, \"ageFactor\": [0.5, 2]}}", "", "$.ageFactor[1]: must be from 0 to 1")]
    [InlineData(
        $"{{\"lifetime\": {{\"distribution\": \"perMission\", \"reliability\": 0.9}}, {Costs}}}",
        "",
        "never reaches a threshold"
    )]
    [InlineData(
        $"{{\"lifetime\": {{\"distribution\": \"lognormal\", \"mu\": 900, \"sigma\": 1}}, {Costs}}}",
        "--cycles 2",
        "past the range of numbers"
    )]
    [InlineData($"{{{Lifetime}, {Costs}}}", "--threshold 1", "less than 1")]
    [InlineData($"{{{Lifetime}, {Costs}}}", "--threshold NaN", "less than 1")]
    [InlineData($"{{{Lifetime}, {Costs}}}", "--model papers", "did you mean \"paper\"")]
    [InlineData($"{{{Lifetime}, {Costs}}}", "--cycles 0", "from 1 to 1000")]
    public async Task Bad_input_is_refused_with_its_place(string file, string options, string message)
    {
        var run = await CommandRun.OnTextAsync("policy", file, options);
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }
}
