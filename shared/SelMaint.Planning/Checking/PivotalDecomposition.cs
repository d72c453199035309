using SelMaint.Planning.Model;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Checking;

/// <summary>
/// The reliability of a structure, for the check of a plan. The search uses decision diagrams instead, so each checks
/// the other.
/// </summary>
/// <remarks>
/// <para>
/// Method: parts that share nothing are independent, and parts that share a component are taken case by case, the most
/// widely shared first. Cases that are written alike are derived once. The result is a list of steps, each of whose
/// values is a hazard. Steps 0 and 1 are "always" and "never".
/// </para>
/// <para>
/// Limits: the cases can double with each shared component. Past a limit the structure is refused as too entangled.
/// </para>
/// </remarks>
/// <param name="pivotOf">For each component, the components whose states are decided together with its own.</param>
internal sealed class PivotalDecomposition(Func<int, int[]?> pivotOf, int[] appearances, SolveEffort effort)
{
    // Bounds the time spent on a structure before it is refused.
    private const long MaxMentions = 30_000_000;

    private readonly Dictionary<string, int> known = [];
    private long mentions;

    public List<Step> Steps { get; } = [default, default];

    /// <summary>Adds the steps for a function, and returns the last.</summary>
    public int Derive(StructureFunction function)
    {
        if (function == StructureFunction.Always || function == StructureFunction.Never)
        {
            return function.Needed;
        }

        if (function.Component >= 0)
        {
            return pivotOf(function.Component) is null
                ? Add(new(function.Component, 0, []))
                : Pivot(function, function.Component);
        }

        if (Array.TrueForAll(function.Parts, part => part.Component >= 0 && !IsShared(part.Component)))
        {
            return Add(new(-1, function.Needed, Array.ConvertAll(function.Parts, Derive)));
        }

        var groups = DisjointSets.Connected(function.Parts, Links);
        if (groups.Count == function.Parts.Length)
        {
            return Add(new(-1, function.Needed, Array.ConvertAll(function.Parts, Derive)));
        }

        if (groups.Count > 1 && (function.IsSeries || function.Needed == 1))
        {
            int[] inputs =
            [
                .. groups.Select(group =>
                    Derive(StructureFunction.AtLeast(function.IsSeries ? group.Count : 1, [.. group]))
                ),
            ];
            return Add(new(-1, function.IsSeries ? inputs.Length : 1, inputs));
        }

        return Pivot(
            function,
            function
                .Parts.SelectMany(part => Links(part).Distinct())
                .CountBy(link => link)
                .MaxBy(link => link.Value)
                .Key
        );
    }

    /// <summary>The hazard that fewer than <paramref name="needed"/> of some independent parts work.</summary>
    public static double Vote(int needed, int[] parts, double[] hazards)
    {
        var sum = 0.0;
        if (needed == parts.Length)
        {
            foreach (var part in parts)
            {
                sum += hazards[part];
            }

            return sum;
        }

        // chances[j] is the probability that exactly j of the parts so far work.
        Span<double> chances = needed <= 64 ? stackalloc double[needed] : new double[needed];
        chances[0] = 1;
        foreach (var part in parts)
        {
            var fails = Precision.Failure(hazards[part]);
            var works = fails < 0.5 ? 1 - fails : Math.Exp(-hazards[part]);
            for (var j = needed - 1; j >= 0; j--)
            {
                chances[j] = (chances[j] * fails) + (j > 0 ? chances[j - 1] * works : 0);
            }
        }

        foreach (var chance in chances)
        {
            sum += chance;
        }

        return sum < 0.9 ? Precision.Hazard(sum) : UnlikelyVote(parts, hazards, chances);
    }

    /// <summary>The hazard of a mixture of cases, each with its log probability.</summary>
    public static double Mixture(ReadOnlySpan<double> logShares, int[] cases, double[] hazards)
    {
        var failure = 0.0;
        var logSuccess = double.NegativeInfinity;
        for (var index = 0; index < cases.Length; index++)
        {
            failure += Math.Exp(logShares[index]) * Precision.Failure(hazards[cases[index]]);
            logSuccess = Precision.LogSum(logSuccess, logShares[index] - hazards[cases[index]]);
        }

        return failure < 0.5 && double.IsFinite(logSuccess) ? Precision.Hazard(failure) : -logSuccess;
    }

    // The same count in logarithms, for a chance of success that may be far too small for a double.
    private static double UnlikelyVote(int[] parts, double[] hazards, Span<double> logChances)
    {
        var logEnough = double.NegativeInfinity;
        logChances.Fill(logEnough);
        logChances[0] = 0;
        foreach (var part in parts)
        {
            var logFails = LogSpace.LogOneMinusExp(hazards[part]);
            logEnough = Precision.LogSum(logEnough, logChances[^1] - hazards[part]);
            for (var j = logChances.Length - 1; j >= 0; j--)
            {
                logChances[j] = Precision.LogSum(
                    j > 0 ? logChances[j - 1] - hazards[part] : double.NegativeInfinity,
                    logChances[j] + logFails
                );
            }
        }

        return -logEnough;
    }

    // Null for a component that is not one of the pivots.
    private static bool? IsAlive(int component, int[] pivots, int failed)
    {
        var bit = Array.IndexOf(pivots, component);
        return bit < 0 ? null : (failed & (1 << bit)) == 0;
    }

    private int Pivot(StructureFunction function, int component)
    {
        if (!known.TryGetValue(function.Key, out var step))
        {
            var pivots = pivotOf(component) ?? [component];
            var cases = new int[1 << pivots.Length];
            for (var failed = 0; failed < cases.Length; failed++)
            {
                cases[failed] = Derive(function.Given(each => IsAlive(each, pivots, failed)));
            }

            step = Add(new(component, 0, cases));
            known[function.Key] = step;
        }

        return step;
    }

    private bool IsShared(int component) => appearances[component] > 1 || pivotOf(component) is not null;

    private IEnumerable<int> Links(StructureFunction part)
    {
        var mentioned = part.Mentions([]);
        effort.Spend(10 * mentioned.Count);
        mentions += mentioned.Count;
        return mentions > MaxMentions
            ? throw new LimitReachedException(LimitReachedException.Entangled)
            : mentioned.Where(IsShared).Select(component => pivotOf(component)?[0] ?? component);
    }

    private int Add(Step step)
    {
        Steps.Add(step);
        return Steps.Count - 1;
    }

    /// <summary>A vote among earlier steps; or a component, with a step for each case if it is a pivot.</summary>
    internal readonly record struct Step(int Component, int Needed, int[] Inputs);
}
