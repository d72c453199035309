using System.Text.RegularExpressions;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Tests;
using SelMaint.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// Runs the planner and its peers on the same choices and tolerance, checks that the optima agree, and prints a
/// Markdown table.
/// </summary>
internal static class PeerComparison
{
    public static bool Run(TimeSpan limit, string only)
    {
        var instances = Instances().Where(instance => Regex.IsMatch(instance.Name, only)).ToList();
        Timing.WarmUp([Families.Plant(300, 0, 0.72), Families.Imperfect(300, 0, 6.6)]);
        var names = string.Join(" | ", Peer.All.Select(peer => peer.Name));
        Console.WriteLine($"| Instance | Choices | Search | Whole | {names} | Search × | Whole × | Peers' gap |");
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", 6 + Peer.All.Length))}");
        var rows = instances.ConvertAll(instance => Compare(instance.Name, instance.Problem, limit));
        Summarise("All", rows);
        Summarise("Proved by a peer", rows.FindAll(row => row.PeerProved));
        Console.WriteLine(rows.TrueForAll(row => row.Agrees) ? "Every peer agrees." : "SOME OPTIMA DIFFER.");
        return rows.TrueForAll(row => row.Agrees);
    }

    private static void Summarise(string name, List<Ratios> rows)
    {
        if (rows.Count > 0)
        {
            Console.WriteLine(
                $"{name} ({rows.Count}): search {Spread(row => row.Search)}; whole {Spread(row => row.Whole)}."
            );
        }

        string Spread(Func<Ratios, double> ratio) =>
            $"{Math.Exp(rows.Average(row => Math.Log(ratio(row)))):F0} times in the geometric mean, "
            + $"{rows.Min(ratio):F0} at the least";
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

    private static Ratios Compare(string name, Problem problem, TimeSpan limit)
    {
        var result = BreakPlanner.Solve(problem);
        var search = Timing.Median(() => Search(problem));
        var whole = Timing.Median(() => Timing.Of(() => BreakPlanner.Solve(problem)));
        var (measure, value) =
            problem.Objective == Objective.MinCost
                ? (Measure.Cost, result.Cost!.Value)
                : (Measure.Hazard, -result.LogReliability!.Value);
        var optimiser = Prepared(problem);
        var tolerance = Figures.Tolerance(measure, value);
        var answers = Race(new(problem, optimiser.Space, optimiser.Prepare()), tolerance / value, limit);

        // A peer that ran out of time still brackets the optimum. It counts as if it had finished then, which can only
        // flatter it.
        var best = answers.Min(answer => answer.Value);
        var bound = answers.Max(answer => answer.Bound);
        var agrees =
            result.Status == PlanStatus.Optimal
            && best >= value - tolerance
            && bound <= value + (1.01 * tolerance)
            && answers.TrueForAll(answer => !answer.Proved || answer.Value <= value + (1.01 * tolerance));
        var proved = answers.Exists(answer => answer.Proved);
        var quickest = answers.MinBy(answer => answer.Time)!;
        var fastest = quickest.Time.TotalMilliseconds;
        var atLeast = quickest.Proved ? "" : "> ";
        var times = answers.Select(answer => $"{(answer.Proved ? "" : "> ")}{answer.Time.TotalMilliseconds:N0}");
        Console.WriteLine(
            $"| {name} | {optimiser.Prepare().Count:N0} | {search:F2} | {whole:F2} | {string.Join(" | ", times)} | "
                + $"{atLeast}{fastest / search:N0} | {atLeast}{fastest / whole:N0} | "
                + $"{(proved ? "proved" : $"{1 - (bound / best):0e0}")} |"
        );
        if (!agrees)
        {
            Console.WriteLine(
                $"The planner has {value}, {result.Status}; the peers have {string.Join(", ", answers)}."
            );
        }

        return new(fastest / search, fastest / whole, proved, agrees);
    }

    // Only the fastest peer counts, so once one has its proof the rest get no more than three times as long.
    public static List<Peer.Answer> Race(IntegerProgram program, double gap, TimeSpan limit)
    {
        var answers = new List<Peer.Answer>();
        foreach (var peer in Peer.All)
        {
            answers.Add(peer.Solve(program, gap, limit));
            limit = answers[^1].Proved && 3 * answers[^1].Elapsed < limit ? 3 * answers[^1].Elapsed : limit;
        }

        return answers;
    }

    private static Optimiser Prepared(Problem problem)
    {
        var optimiser = new BreakSolver(problem, TimeSpan.FromMinutes(1), new SolveEffort(default)).Optimiser;
        optimiser.Prepare();
        return optimiser;
    }

    private static TimeSpan Search(Problem problem)
    {
        var optimiser = Prepared(problem);
        return Timing.Of(() =>
            optimiser.Solve(problem.Objective, Optimiser.CapsOf(problem.Budget, problem.MinReliability))
        );
    }

    private sealed record Ratios(double Search, double Whole, bool PeerProved, bool Agrees);
}
