using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

public class OfferedActionsTests
{
    private static readonly ComponentType Pump = new(
        new WeibullLifetime(2, 100),
        [
            new("repair", 1, 1) { On = ActionTarget.Failed },
            new("inspect", 1, 1) { On = ActionTarget.Working },
            new("overhaul", 5, 1)
            {
                ScaleWithAge = true,
                Effect = new() { AgeFactor = [0.5] },
            },
            new("replace", 9, 1)
            {
                On = ActionTarget.Failed,
                Effect = new() { Renews = true },
            },
            new("replace", 8, 1)
            {
                On = ActionTarget.Working,
                Effect = new() { Renews = true },
            },
        ]
    );

    [Theory]
    [InlineData(true, 10, "inspect overhaul replace")]
    [InlineData(true, 0, "inspect replace")]
    [InlineData(false, 10, "repair overhaul replace")]
    [InlineData(false, 0, "repair replace")]
    public void The_offer_follows_the_state_and_is_what_can_be_pinned(bool working, double age, string expected)
    {
        var component = new Component("a", "pump")
        {
            State = new() { Working = working, Age = age },
        };
        var pinnable = Pump.Actions.Select(action => action.Id).Distinct().Where(id => CanBePinned(component, id));
        Assert.Equal(expected.Split(' '), OfferedActions.For(component, Pump));
        Assert.Equal(expected.Split(' '), pinnable);
    }

    [Fact]
    public void The_offer_does_not_depend_on_what_is_allowed() =>
        Assert.Equal(["inspect", "replace"], OfferedActions.For(new("a", "pump") { Allow = ["none"] }, Pump));

    private static bool CanBePinned(Component component, string action)
    {
        var problem = new Problem
        {
            Types = new Dictionary<string, ComponentType> { ["pump"] = Pump },
            Components = [component with { Allow = [action] }],
            Structure = new ComponentBlock("a"),
            Mission = new(new FixedDuration(1)),
            Objective = Objective.MinCost,
        };
        return problem.Solve().Status == PlanStatus.Optimal;
    }
}
