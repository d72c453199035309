using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Policies;

namespace SelMaint.Reliability.Tests.Policies;

public class PolicyOptimiserTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void No_policy_on_a_fine_grid_beats_the_one_found()
    {
        var random = new Random(1);
        Lifetime[] lifetimes =
        [
            new WeibullLifetime(1.6, 50),
            new WeibullLifetime(6, 1e6),
            new GammaLifetime(4, 10),
            new LognormalLifetime(3, 0.3),
            new JiangLifetime(0.034, 88, 0.135),
            new SarhanApalooLifetime(49.05, 3.148, 0.145, 7.181e-5),
        ];
        foreach (var lifetime in lifetimes)
        {
            var service = new MaintenanceEffect
            {
                AgeFactor = [0.4 * random.NextDouble()],
                HazardFactor = [1 + (0.2 * random.NextDouble())],
                Reduces = (AgeReduction)random.Next(2),
            };
            var model = new PolicyModel(lifetime, service)
            {
                Costs = new(40, 1 + (5 * random.NextDouble()), 60),
                MaxCycles = 8,
            };
            var grid = Enumerable
                .Range(1, 49)
                .Min(step => PolicyOptimiser.Optimise(model, step / 50.0, cancellation: Token).CostPerUsage!.Value);
            Assert.InRange(PolicyOptimiser.Optimise(model, cancellation: Token).CostPerUsage!.Value / grid, 0.99, 1);
        }
    }

    [Fact]
    public void One_cycle_with_a_dearer_failure_is_the_classic_age_replacement()
    {
        // At the best age of Barlow and Hunter's policy, the cost per usage is the extra cost of a failure times the
        // hazard rate.
        var lifetime = new WeibullLifetime(2.5, 1000);
        var policy = PolicyOptimiser.Optimise(
            new(lifetime, new()) { Costs = new(0, 0, 1, FailedReplacement: 5) },
            cycles: 1,
            cancellation: Token
        );
        Assert.Equal(493.05, policy.Intervals.Single(), 0.01);
        Assert.Equal(4 * Math.Exp(lifetime.LogHazardRate(policy.Intervals[0])), policy.CostPerUsage!.Value, 1e-9);
        Assert.Null(policy.Availability);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.7)]
    public void Without_wear_the_answer_is_to_run_to_failure(double shape)
    {
        var model = new PolicyModel(new WeibullLifetime(shape, 100), new() { AgeFactor = [0.5], HazardFactor = [1.3] })
        {
            Durations = new(10, 1, 50),
        };
        var policy = PolicyOptimiser.Optimise(model, cancellation: Token);
        Assert.True(policy.RunsToFailure);
        Assert.Empty(policy.Intervals);
        Assert.InRange(policy.Cycles, 2, 12);
    }

    [Fact]
    public void Running_to_failure_has_its_closed_form_where_age_does_not_matter()
    {
        var model = new PolicyModel(new ExponentialLifetime(100), new() { HazardFactor = [2] })
        {
            Durations = new(8, 1, 50),
        };
        var policy = PolicyOptimiser.Optimise(model, cancellation: Token);
        Assert.Equal((0, 3), (policy.Threshold, policy.Cycles));
        Assert.Equal(175.0 / 241, policy.Availability!.Value, 1e-12);
    }

    [Theory]
    [InlineData(0.7, AgeReduction.Age)]
    [InlineData(0.7, AgeReduction.AgeSinceLastMaintenance)]
    [InlineData(3, AgeReduction.AgeSinceLastMaintenance)]
    public void Running_to_failure_agrees_with_simulation_in_the_papers_model_too(double shape, AgeReduction reduces)
    {
        var lifetime = new WeibullLifetime(shape, 100);
        var random = new Random(1);
        var service = new MaintenanceEffect
        {
            AgeFactor = [0.5],
            HazardFactor = [1.1],
            Reduces = reduces,
        };
        var simulated = Enumerable
            .Range(0, 100_000)
            .Average(_ =>
            {
                var state = new ComponentState();
                var usage = 0.0;
                while (state.Cycle <= 5)
                {
                    var life = lifetime.UsageToGather(
                        state.Age,
                        -Math.Log(1 - random.NextDouble()) / state.HazardFactor
                    );
                    state = service.Apply(state with { Age = state.Age + life });
                    usage = usage + life;
                }

                return usage;
            });
        Assert.Equal(
            1,
            PolicyOptimiser
                .Evaluate(new(lifetime, service) { Costs = new(1, 1, 1), UsageModel = UsageModel.Paper }, 0, 5, Token)
                .MeanUsage / simulated,
            0.01
        );
    }

    [Fact]
    public void A_search_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            PolicyOptimiser.Optimise(
                new(new ExponentialLifetime(1), new()) { Costs = new(1, 1, 1) },
                cancellation: new CancellationToken(true)
            )
        );
}
