using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Tests;

public class ConfidenceTests
{
    // In a break that is uniform from 0 to 10, work of mean d is late with probability d / 10, less its tail beyond 10.
    [Theory]
    [InlineData(1, 0.9, "sequential", PlanStatus.Optimal)]
    [InlineData(1, 0.9, "simultaneous", PlanStatus.Optimal)]
    [InlineData(0.5, 0.95, "sequential", PlanStatus.Optimal)]
    [InlineData(0.1, 0.99, "sequential", PlanStatus.Optimal)]
    [InlineData(1.000001, 0.9, "sequential", PlanStatus.Infeasible)]
    public void A_task_that_has_just_the_confidence_fits(
        double duration,
        double confidence,
        string work,
        PlanStatus status
    )
    {
        var problem = Cases.Parse(
            $$$"""
            {"types": {"t": {"lifetime": {"distribution": "exponential", "mean": 100},
                             "actions": [{"id": "repair", "cost": 1, "duration": {{{duration}}} }]}},
             "components": [{"id": "a", "type": "t", "working": false}], "structure": "a", "mission": {"duration": 1},
             "break": {"duration": {"distribution": "uniform", "min": 0, "max": 10}, "work": "{{{work}}}",
                       "taskTimes": {"distribution": "gamma", "scale": 0.3}, "confidence": {{{confidence}}} },
             "objective": "minCost"}
            """
        );
        Assert.Equal(status, problem.Solve().Status);
    }
}
