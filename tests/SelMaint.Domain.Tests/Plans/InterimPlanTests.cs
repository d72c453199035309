using SelMaint.Domain.Plans;

namespace SelMaint.Domain.Tests.Plans;

public sealed class InterimPlanTests
{
    [Theory]
    [InlineData(null, "b", 90, false)]
    [InlineData(null, "a", 100, false)]
    [InlineData(null, "b", 110, true)]
    [InlineData(null, "b", null, true)]
    [InlineData(ApprovalStatus.Pending, "b", 90, false)]
    [InlineData(ApprovalStatus.Approved, "b", 90, true)]
    [InlineData(ApprovalStatus.Rejected, "b", 90, true)]
    [InlineData(ApprovalStatus.Approved, "a", 100, false)]
    public void It_gives_way_to_nothing_worse_and_not_after_a_decision(
        ApprovalStatus? approval,
        string component,
        int? cost,
        bool stays
    )
    {
        var interim = new Plan(Replacing("a", 100))
        {
            Id = "first",
            Approval = approval is { } status ? new Approval(status) : null,
        };
        var history = new PlanHistory([interim]);

        Assert.Equal(stays, history.KeepsInterim("first", Replacing(component, cost), Objective.MinCost));
        Assert.False(history.KeepsInterim(null, Replacing(component, cost), Objective.MinCost));
    }

    private static PlanResult Replacing(string component, double? cost) =>
        new()
        {
            Status = cost is null ? PlanStatus.Unknown : PlanStatus.Feasible,
            Cost = cost,
            Actions = cost is null ? [] : [new PlannedAction(component, "replace", cost.Value, 1)],
        };
}
