using System.Diagnostics;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Tests;
using SelMaint.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>Runs the planner and its peers on the same choices and tolerance, checks that the optima agree, and prints a Markdown table.</summary>
internal static class PeerComparison
{
    public static bool Run(TimeSpan limit, string only)
    {
        var instances = Instances().Where(instance => Regex.IsMatch(instance.Name, only)).ToList();
        Timing.WarmUp(instances.Select(instance => instance.Problem).Where(problem => problem.Components.Count <= 1000).ToList());
        Console.WriteLine($"| Instance | Choices | Search | Whole | {string.Join(" | ", Peer.All.Select(peer => peer.Name))} | Search × | Whole × |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        var rows = instances.ConvertAll(instance => Compare(instance.Name, instance.Problem, limit));
        Console.WriteLine(
            $"Geometric mean: search {Math.Exp(rows.Average(row => Math.Log(row.Search))):F0} times, "
            + $"whole {Math.Exp(rows.Average(row => Math.Log(row.Whole))):F0} times.");
        Console.WriteLine($"Least: search {rows.Min(row => row.Search):F0} times, whole {rows.Min(row => row.Whole):F0} times.");
        Console.WriteLine(rows.TrueForAll(row => row.Agrees) ? "Every peer agrees." : "SOME OPTIMA DIFFER.");
        return rows.TrueForAll(row => row.Agrees);
    }

    private static IEnumerable<(string Name, Problem Problem)> Instances()
    {
        foreach (var file in Directory.GetFiles(Repository.Case("plan/large")).Order(StringComparer.Ordinal))
        {
            yield return (Path.GetFileNameWithoutExtension(file), Problem.Parse(File.ReadAllBytes(file)));
        }

        foreach (var (size, seed) in new[] { (300, 101), (1000, 102) })
        {
            yield return ($"fresh plant-{size}, tight", Families.Plant(size, seed, 0.3));
            yield return ($"fresh plant-{size}, loose", Families.Plant(size, seed, 1.5));
            yield return ($"fresh imperfect-{size}, tight", Families.Imperfect(size, seed, 2.5));
            yield return ($"fresh imperfect-{size}, loose", Families.Imperfect(size, seed, 11));
        }
    }

    private static (double Search, double Whole, bool Agrees) Compare(string name, Problem problem, TimeSpan limit)
    {
        var result = BreakPlanner.Solve(problem);
        var (search, whole) = (Timing.Median(() => SearchMs(problem)), Timing.Median(() => BreakPlanner.Solve(problem).SolveMs));
        var (measure, value) = problem.Objective == Objective.MinCost
            ? (Measure.Cost, result.Cost!.Value)
            : (Measure.Hazard, -result.LogReliability!.Value);
        var (optimiser, tolerance) = (Prepared(problem), Figures.Tolerance(measure, value));
        var peers = Array.ConvertAll(Peer.All, peer => peer.Solve(problem, optimiser.Layout, optimiser.Prepare(), tolerance / value, limit));

        // A peer that ran out of time counts at the limit, which flatters it, and must at least not have beaten the planner.
        var agrees = result.Status == PlanStatus.Optimal
            && Array.TrueForAll(peers, peer => !(peer.Value < value - tolerance) && (!peer.Proved || peer.Value <= value + (1.01 * tolerance)));
        var fastest = peers.Min(peer => Math.Min(peer.Ms, limit.TotalMilliseconds));
        var times = peers.Select(peer => peer.Proved ? $"{peer.Ms:N0}" : $"> {limit.TotalMilliseconds:N0}");
        Console.WriteLine(
            $"| {name} | {optimiser.Prepare().Count:N0} | {search:F2} | {whole:F2} | "
            + $"{string.Join(" | ", times)} | {fastest / search:N0} | {fastest / whole:N0} |");
        if (!agrees)
        {
            Console.WriteLine($"The planner has {value}, {result.Status}; the peers have {string.Join(", ", peers.Select(peer => peer.Value))}.");
        }

        return (fastest / search, fastest / whole, agrees);
    }

    private static Optimiser Prepared(Problem problem)
    {
        var optimiser = new BreakSolver(problem, TimeSpan.FromMinutes(1), new WorkMeter(default)).Optimiser;
        optimiser.Prepare();
        return optimiser;
    }

    private static double SearchMs(Problem problem)
    {
        var optimiser = Prepared(problem);
        var start = Stopwatch.GetTimestamp();
        optimiser.Solve(problem.Objective, Optimiser.CapsOf(problem.Budget, problem.MinReliability));
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
