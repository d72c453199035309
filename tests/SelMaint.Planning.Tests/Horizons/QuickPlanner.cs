using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Horizons;

namespace SelMaint.Planning.Tests.Horizons;

/// <summary>Plans one design, which it learns for each horizon with a share of the usual work.</summary>
internal sealed class QuickPlanner(double effort)
{
    private readonly Dictionary<Horizon, LearnedDesign> known = [];

    public LearnedDesign Learn(Problem problem) =>
        known.TryGetValue(problem.Horizon, out var learned)
            ? learned
            : known[problem.Horizon] = new DesignLearner(new DesignModel(problem, default), default, effort).Learn();

    public PlanResult Solve(Problem problem) =>
        problem.Horizon.LooksAhead
            ? new HorizonSolver(Learn(problem), problem, Cases.Patient.TimeLimit, default).Solve()
            : problem.Solve();
}
