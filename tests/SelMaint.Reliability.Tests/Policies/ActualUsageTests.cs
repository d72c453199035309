using MathNet.Numerics;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Policies;

namespace SelMaint.Reliability.Tests.Policies;

public class ActualUsageTests
{
    public static TheoryData<string> Families => [.. RandomPolicies.Families];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Families))]
    public void Usage_and_cost_are_within_half_a_percent_of_a_simulation_at_any_threshold(string family)
    {
        var random = new Random(2);
        foreach (var threshold in (double[])[0, 0.03, 0.3, 0.7, 0.97])
        {
            var model = RandomPolicies.Model(family, random);
            var cycles = random.Next(2, 10);

            var simulated = new SimulatedPolicy(model).Run(threshold, cycles, components: 20_000, random);
            var counted = PolicyOptimiser.Evaluate(model, threshold, cycles, Token);

            Assert.Equal(1, counted.MeanUsage / simulated.Usage, 0.005);
            Assert.Equal(1, counted.CostPerUsage!.Value / simulated.CostPerUsage, 0.005);
        }
    }

    [Theory]
    [InlineData(0.5, 1000)]
    [InlineData(3, 1000)]
    [InlineData(12, 40)]
    public void Minimal_repairs_reach_the_known_mean_time_to_a_late_failure(double shape, int failures)
    {
        var model = new PolicyModel(new WeibullLifetime(shape, 100), new()) { Costs = new(1, 1, 1) };
        var known =
            100 * Math.Exp(SpecialFunctions.GammaLn(failures + (1 / shape)) - SpecialFunctions.GammaLn(failures));

        Assert.Equal(1, PolicyOptimiser.Evaluate(model, 0, failures, Token).MeanUsage / known, 1e-4);
    }

    [Fact]
    public void A_threshold_near_0_is_worth_what_running_to_failure_is()
    {
        var model = RandomPolicies.Model("weibull", new Random(3));

        var toFailure = PolicyOptimiser.Evaluate(model, 0, 8, Token).MeanUsage;

        Assert.Equal(1, PolicyOptimiser.Evaluate(model, 1e-9, 8, Token).MeanUsage / toFailure, 1e-5);
    }
}
