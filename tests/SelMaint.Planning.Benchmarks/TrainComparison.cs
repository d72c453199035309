using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;
using SelMaint.Planning.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// Trains in parallel that share nothing are the one large stage that a linear solver can state: the logarithms of
/// their risks add up. The peers get each train's non-dominated choices, and their listing is not timed.
/// </summary>
internal static class TrainComparison
{
    private static readonly (int Trains, int Parts)[] Sizes = [(2, 10), (3, 10), (4, 10), (2, 20), (4, 20), (3, 30)];

    public static bool Run()
    {
        Timing.WarmUp([new SharedSupports(0).Set(1, 3, 12)]);
        Console.WriteLine(
            $"| Trains | Choices | Whole | {string.Join(" | ", Peer.All.Select(peer => peer.Name))} | Whole × |"
        );
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", 3 + Peer.All.Length))}");
        var disagreements = Sizes.Count(size =>
            !Compare($"{size.Trains} of {size.Parts}", new SharedSupports(301).Set(1, size.Trains, size.Parts))
        );
        Console.WriteLine(disagreements == 0 ? "Every peer agrees." : "SOME OPTIMA DIFFER.");
        return disagreements == 0;
    }

    private static bool Compare(string name, Problem problem)
    {
        var result = BreakPlanner.Solve(problem);
        var whole = Timing.Median(() => Timing.Of(() => BreakPlanner.Solve(problem)));
        var space = new BreakSolver(problem, TimeSpan.MaxValue, new SolveEffort(default)).Space;
        var budget = problem.Budget!.Value;
        var trains = new Units(space, budget, _ => true, ChoiceLimit.Finest);
        var table = new StageTable(
            space,
            new(double.PositiveInfinity, budget, ChoiceLimit.Finest, Shortening.Sample, trains)
        );
        var hazard = -result.LogReliability!.Value;
        var logRisk = Math.Log(Precision.Failure(hazard));
        var tolerance = Precision.HazardTolerance(hazard) / Precision.Failure(hazard);
        var answers = PeerComparison.Race(new(problem, space, table), tolerance / -logRisk, TimeSpan.FromSeconds(10));
        var quickest = answers.MinBy(answer => answer.Time)!;
        var times = answers.Select(answer => $"{(answer.Proved ? "" : "> ")}{answer.Time.TotalMilliseconds:N0}");
        Console.WriteLine(
            $"| {name} | {table.Count:N0} | {whole:F1} | {string.Join(" | ", times)} | "
                + $"{(quickest.Proved ? "" : "> ")}{quickest.Time.TotalMilliseconds / whole:F1} |"
        );
        return result.Status == PlanStatus.Optimal
            && table.Stages == trains.Count
            && answers.TrueForAll(answer =>
                answer.Value >= logRisk - (1.01 * tolerance)
                && (!answer.Proved || answer.Value <= logRisk + (1.01 * tolerance))
            );
    }
}
