using System.Buffers;
using System.Security.Cryptography;
using System.Text.Json;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Problems.Json;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// Remembers what has been learned, by all of a problem that bears on it. Learning is a pure function of that, so
/// forgetting changes only the time that a plan takes.
/// </summary>
internal sealed class LearnedDesigns
{
    // About 200 MB of values. Each design counts as some more, for its tables of wear and its states.
    private const long MostSize = 50_000_000;
    private const int SizeOfADesign = 50_000;
    private const int SizeOfAComponent = 2_000;

    private readonly Dictionary<string, Entry> entries = [];
    private readonly Lock guard = new();
    private long uses;

    public static LearnedDesigns Shared { get; } = new();

    public bool Knows(Problem problem)
    {
        var key = KeyOf(Essence(problem));
        lock (guard)
        {
            return entries.GetValueOrDefault(key)?.Learned is not null;
        }
    }

    /// <summary>Callers with one design wait for each other. If the first is cancelled, the next learns it.</summary>
    public LearnedDesign For(Problem problem, CancellationToken cancellation)
    {
        var essence = Essence(problem);
        var entry = Enter(KeyOf(essence));
        entry.Turn.Wait(cancellation);
        try
        {
            return entry.Learned ??= new DesignLearner(new DesignModel(essence, cancellation), cancellation).Learn();
        }
        finally
        {
            entry.Turn.Release();
        }
    }

    // Without the components' states, what binds only one break, and what no plan depends on.
    private static Problem Essence(Problem problem) =>
        new()
        {
            Types = problem.Types.ToDictionary(
                entry => entry.Key,
                entry =>
                    entry.Value with
                    {
                        Covariates = [],
                        Policy = entry.Value.Policy is { Enforce: true } policy ? policy : null,
                    }
            ),
            Components = [.. problem.Components.Select(component => new Component(component.Id, component.Type))],
            Structure = problem.Structure,
            Blocks = problem.Blocks,
            Isolation = problem.Isolation,
            Mission = problem.Types.Values.Any(type => type.Limits.Any(limit => limit.Days is not null))
                ? problem.Mission
                : problem.Mission with
                {
                    Days = 0,
                },
            Break = problem.Break,
            Costs = problem.Costs,
            Objective = problem.Objective,
            MinReliability = problem.MinReliability,
            Budget = problem.Budget,
            Horizon = problem.Horizon,
        };

    private static string KeyOf(Problem essence)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, new JsonWriterOptions { MaxDepth = int.MaxValue }))
        {
            ProblemJson.Write(json, essence);
        }

        return Convert.ToHexString(SHA256.HashData(text.WrittenSpan));
    }

    private Entry Enter(string key)
    {
        lock (guard)
        {
            if (!entries.TryGetValue(key, out var entry))
            {
                while (entries.Values.Sum(each => each.Size) > MostSize)
                {
                    entries.Remove(entries.MinBy(each => each.Value.LastUse).Key);
                }

                entry = entries[key] = new Entry();
            }

            entry.LastUse = ++uses;
            return entry;
        }
    }

    private sealed class Entry
    {
        public SemaphoreSlim Turn { get; } = new(1);

        public LearnedDesign? Learned { get; set; }

        public long LastUse { get; set; }

        public long Size =>
            SizeOfADesign + (Learned is { } known ? known.Size + (SizeOfAComponent * known.Design.Count) : 0);
    }
}
