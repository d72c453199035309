using Google.OrTools.LinearSolver;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Search;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// The planner's own non-dominated choices as a multiple-choice knapsack with a whole number of people. Each choice is
/// written as a change from its stage's cheapest, and costs and loads in their grains, so that round prices give whole
/// coefficients. A table of units must be of trains in parallel, where it is the logarithms of their risks that add up.
/// </summary>
internal sealed class IntegerProgram(Problem problem, SearchSpace space, StageTable table)
{
    // Hazards are small, and the solvers' own tolerances absolute.
    private const double HazardUnit = 1e-4;

    /// <returns>What one unit of the objective is worth.</returns>
    public double WriteTo(Solver solver)
    {
        var work = space.Work;
        var costUnit = space.CostResolution.Unit;
        var loadUnit = space.LoadResolution.Unit;
        var crew = solver.MakeIntVar(work.FewestPeople, work.MostPeople, "crew");
        var terms = new List<(Variable Variable, Totals Each)>
        {
            (crew, new(work.CostPerPerson / costUnit, -work.LongestTask / loadUnit, 0)),
        };
        var origin = default(Totals);
        for (var stage = 0; stage < table.Stages; stage++)
        {
            var cheapest = TotalsOf(table.Starts[stage]);
            var atMostOne = solver.MakeConstraint(double.NegativeInfinity, 1);
            origin += cheapest;
            for (var choice = table.Starts[stage] + 1; choice < table.Starts[stage + 1]; choice++)
            {
                terms.Add((solver.MakeBoolVar($"x{choice}"), TotalsOf(choice) - cheapest));
                atMostOne.SetCoefficient(terms[^1].Variable, 1);
            }
        }

        Cap(new(1, 0, 0), problem.Budget / costUnit);
        Cap(new(0, 1, 0), 0);
        Cap(new(0, 0, 1), problem.MinReliability is { } least ? -Math.Log(least) / HazardUnit : null);
        var minCost = problem.Objective == Contracts.Problems.Objective.MinCost;
        var objective = solver.Objective();
        var goal = minCost ? new Totals(1, 0, 0) : new Totals(0, 0, 1);
        terms.ForEach(term => objective.SetCoefficient(term.Variable, goal.Dot(term.Each)));
        objective.SetOffset(goal.Dot(origin));
        objective.SetMinimization();
        return minCost ? costUnit : HazardUnit;

        void Cap(Totals weights, double? cap)
        {
            if (cap is { } most)
            {
                var row = solver.MakeConstraint(double.NegativeInfinity, most - weights.Dot(origin));
                terms.ForEach(term => row.SetCoefficient(term.Variable, weights.Dot(term.Each)));
            }
        }
    }

    private Totals TotalsOf(int choice)
    {
        var additive = table.Units is null ? table.Hazards : table.UnitLogRisks[0];
        return new(table.Costs[choice], table.Loads[choice], additive[choice] / HazardUnit);
    }
}
