using System.Diagnostics;
using Google.OrTools.LinearSolver;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Benchmarks;

/// <summary>A general solver, given the planner's own non-dominated choices as a multiple-choice knapsack. Only its solve is timed.</summary>
internal sealed record Peer(string Name, string Backend)
{
    public static readonly Peer[] All = [new("HiGHS", "HIGHS"), new("SCIP", "SCIP"), new("CP-SAT", "SAT")];

    // Hazards are small, and the solvers' own tolerances absolute.
    private const double HazardScale = 1e5;

    /// <param name="gap">The relative gap at which it may stop.</param>
    /// <returns>The objective of its best plan, if it has one.</returns>
    public (bool Proved, double? Value, double Ms) Solve(Problem problem, Layout layout, StageTable table, double gap, TimeSpan limit)
    {
        using var solver = Solver.CreateSolver(Backend);
        var (work, minCost) = (layout.Work, problem.Objective == Contracts.Problems.Objective.MinCost);
        var budget = solver.MakeConstraint(double.NegativeInfinity, problem.Budget ?? double.PositiveInfinity);
        var hazard = solver.MakeConstraint(double.NegativeInfinity, -HazardScale * Math.Log(problem.MinReliability ?? 0));
        var (load, objective, crew) =
            (solver.MakeConstraint(double.NegativeInfinity, 0), solver.Objective(), solver.MakeIntVar(work.FewestPeople, work.MostPeople, "crew"));
        load.SetCoefficient(crew, -work.LongestTask);
        budget.SetCoefficient(crew, work.CostPerPerson);
        objective.SetCoefficient(crew, minCost ? work.CostPerPerson : 0);
        for (var stage = 0; stage < table.Stages; stage++)
        {
            var one = solver.MakeConstraint(1, 1);
            for (var choice = table.Starts[stage]; choice < table.Starts[stage + 1]; choice++)
            {
                var (taken, cost) = (solver.MakeBoolVar($"x{choice}"), table.Costs[choice] * layout.CostGrain.Unit);
                one.SetCoefficient(taken, 1);
                budget.SetCoefficient(taken, problem.Budget is null ? 0 : cost);
                load.SetCoefficient(taken, table.Loads[choice] * layout.LoadGrain.Unit);
                hazard.SetCoefficient(taken, problem.MinReliability is null ? 0 : HazardScale * table.Hazards[choice]);
                objective.SetCoefficient(taken, minCost ? cost : HazardScale * table.Hazards[choice]);
            }
        }

        objective.SetMinimization();
        solver.SetTimeLimit((long)limit.TotalMilliseconds);
        solver.SetSolverSpecificParametersAsString(Backend switch
        {
            "HIGHS" => $"mip_rel_gap={gap:R}\noutput_flag=false",
            "SAT" => $"relative_gap_limit:{gap:R} num_workers:{Environment.ProcessorCount}",
            _ => "",
        });
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        var start = Stopwatch.GetTimestamp();
        var status = solver.Solve(parameters);
        var elapsed = Stopwatch.GetElapsedTime(start);
        var hasPlan = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        return elapsed < 0.9 * limit && !hasPlan
            ? throw new InvalidOperationException($"{Name} ended with {status}.")
            : (hasPlan && elapsed < 0.95 * limit, hasPlan ? objective.Value() / (minCost ? 1 : HazardScale) : null, elapsed.TotalMilliseconds);
    }
}
