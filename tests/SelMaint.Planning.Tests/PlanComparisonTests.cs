using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Tests;

public class PlanComparisonTests
{
    // The first part is the one that wears, and a replacement is all that the budget buys.
    private static readonly Problem Believed = Version(shapeOfA: 3, shapeOfB: 1);

    [Fact]
    public void A_plan_is_valued_under_a_rival_beside_what_the_rival_would_buy()
    {
        var under = Under(Believed, Version(shapeOfA: 1, shapeOfB: 3));

        Assert.Equal(Math.Exp(-0.1 - (0.729 - 0.512)), under.Reliability, 1e-12);
        Assert.Equal((10.0, true, null), (under.Cost, under.MeetsLimits, under.Own));
        Assert.Equal((PlanStatus.Optimal, "b"), (under.Best.Status, under.Best.Actions.Single().Component));
        Assert.Equal(Math.Exp(-0.1 - 0.001), under.Best.Reliability!.Value, 1e-12);
    }

    [Fact]
    public void The_cheapest_plan_is_held_against_the_same_money_and_the_target_of_the_rival()
    {
        var under = Under(Cheapest(Believed), Cheapest(Version(shapeOfA: 3, shapeOfB: 3)));

        Assert.Equal((false, 10.0, 20.0), (under.MeetsLimits, under.Best.Budget, under.Own!.Cost));
        Assert.Equal(under.Reliability, under.Best.Reliability!.Value, 1e-12);

        static Problem Cheapest(Problem problem) =>
            problem with
            {
                Objective = Objective.MinCost,
                Budget = null,
                MinReliability = 0.9,
            };
    }

    [Fact]
    public void A_plan_that_does_not_fit_the_rival_still_has_its_reliability()
    {
        var shorter = Under(Believed, Believed with { Break = new() { Duration = new FixedDuration(1) } });
        var poorer = Under(Believed, Believed with { Budget = 9 });
        var forbidden = Under(
            Believed,
            Believed with
            {
                Components = [Believed.Components[0] with { Allow = ["none"] }, Believed.Components[1]],
            }
        );

        Assert.All([shorter, poorer, forbidden], under =>
        {
            Assert.Equal(Math.Exp(-0.101), under.Reliability, 1e-12);
            Assert.Equal((false, 0), (under.MeetsLimits, under.Best.Actions.Count));
        });
    }

    [Fact]
    public void A_version_with_other_components_or_without_the_action_is_refused()
    {
        var idle = Believed.Types.ToDictionary(type => type.Key, type => type.Value with { Actions = [] });
        var renamed = Cases.Parse(Cases.Json(Believed).Replace("\"b\"", "\"c\"", StringComparison.Ordinal));

        Assert.Contains("lacks \"b\"", Refusal(renamed), StringComparison.Ordinal);
        Assert.Contains(
            "\"a\" the action \"replace\"",
            Refusal(Believed with { Types = idle }),
            StringComparison.Ordinal
        );

        static string Refusal(Problem version) => Assert.Throws<InputException>(() => Under(Believed, version)).Message;
    }

    private static VersionResult Under(Problem problem, Problem version) =>
        PlanComparison.Under(problem, problem.Solve(), version, Cases.Patient, TestContext.Current.CancellationToken);

    private static Problem Version(int shapeOfA, int shapeOfB) =>
        Cases.Parse(
            $$"""
            {"types": {"a": {{Type(shapeOfA)}}, "b": {{Type(shapeOfB)}} },
             "components": [{"id": "a", "type": "a", "age": 80}, {"id": "b", "type": "b", "age": 80}],
             "structure": {"series": ["a", "b"]}, "mission": {"duration": 10},
             "objective": "maxReliability", "budget": 10}
            """
        );

    private static string Type(int shape) =>
        $$"""
            {"lifetime": {"distribution": "weibull", "shape": {{shape}}, "scale": 100},
             "actions": [{"id": "replace", "renews": true, "cost": 10, "duration": 2}]}
            """;
}
