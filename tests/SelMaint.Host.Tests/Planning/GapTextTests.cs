using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Planning;
using SelMaint.Planning;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Planning;

public sealed class GapTextTests
{
    [Theory]
    [InlineData(Objective.MaxReliability, 0.614, "proved to fail at most 61.4 % more often than the most reliable")]
    [InlineData(Objective.MaxReliability, 35.5, "proved to fail at most 3,550 % more often than the most reliable")]
    [InlineData(Objective.MaxReliability, null, "no proof of how much more often it fails than the most reliable")]
    [InlineData(Objective.MinCost, null, "proved to be within 0.358 % of the cheapest")]
    public void A_gap_in_reliability_is_said_in_risk(Objective objective, double? riskGap, string words)
    {
        var problem = Problem.Parse(File.ReadAllBytes(Repository.Case("plan/published/khatab2017-fixed-mission.json")));
        var plan = BreakPlanner.Solve(problem, cancellation: TestContext.Current.CancellationToken);
        using var output = new StringWriter();
        var text = new PlanText(new Terminal(output, TextWriter.Null), problem with { Objective = objective });
        text.Write(plan with { Status = PlanStatus.Feasible, Gap = 0.00358, RiskGap = riskGap });
        Assert.Contains(words, output.ToString(), StringComparison.Ordinal);
    }
}
