using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace SelMaint.Planning.Benchmarks;

/// <summary>A general solver with settings that suit these knapsacks. Only its solve is timed.</summary>
/// <param name="Settings">In the solver's own words, given the relative gap at which it may stop.</param>
internal sealed record Peer(string Name, string Backend, Func<double, string> Settings)
{
    // Cuts, probing and restarts mostly cost more than they bring here, though not on the easiest instances.
    public static readonly Peer[] All =
    [
        new("SCIP, lean", "SCIP", _ =>
            "separating/maxrounds=0\nseparating/maxroundsroot=0\npresolving/maxrounds=0\npresolving/maxrestarts=0"
        ),
        new("CP-SAT", "SAT", gap =>
            $"relative_gap_limit:{gap:R} num_workers:1 linearization_level:2 cp_model_probing_level:0 symmetry_level:0"
        ),
        new("HiGHS", "HIGHS", gap => $"mip_rel_gap={gap:R}\noutput_flag=false"),
        new("SCIP", "SCIP", _ => ""),
    ];

    public Answer Solve(IntegerProgram program, double gap, TimeSpan limit)
    {
        using var solver = Solver.CreateSolver(Backend);
        var unit = program.WriteTo(solver);
        solver.SetTimeLimit((long)limit.TotalMilliseconds);
        solver.SetSolverSpecificParametersAsString(Settings(gap));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        var start = Stopwatch.GetTimestamp();
        var status = Solver.ResultStatus.NOT_SOLVED;
        var time = Timing.Of(() => status = solver.Solve(parameters));
        var elapsed = Stopwatch.GetElapsedTime(start);
        if (status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE)
        {
            var objective = solver.Objective();
            return new(
                status == Solver.ResultStatus.OPTIMAL,
                unit * objective.Value(),
                unit * objective.BestBound(),
                time,
                elapsed
            );
        }

        return elapsed > limit / 2
            ? new(false, double.PositiveInfinity, 0, time, elapsed)
            : throw new InvalidOperationException($"{Name} ended with {status}.");
    }

    /// <param name="Value">The objective of its best plan; infinity if it gave none.</param>
    /// <param name="Bound">What it has proved that no plan beats.</param>
    internal sealed record Answer(bool Proved, double Value, double Bound, TimeSpan Time, TimeSpan Elapsed);
}
