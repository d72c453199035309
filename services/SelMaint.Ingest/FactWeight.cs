using System.Buffers;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Facts;

namespace SelMaint.Ingest;

/// <summary>
/// What a fact counts for in a message, in the backlog and in memory. That is 1, unless its ids are long or it
/// describes the next mission at length: a table names a sensor once, and its messages do so for every sample.
/// </summary>
internal static class FactWeight
{
    /// <summary>Each full step of this size in a fact's texts, as a message holds them, adds 1.</summary>
    public const int BytesPerUnit = 128;

    // The longest that a message spells a character: \uXXXX.
    private const int BytesOfEscape = 6;

    private static readonly SearchValues<char> Plain = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 -_.,:;/#()[]{}=*%@!?$|~^"
    );

    public static int Of(Fact fact)
    {
        var ids = BytesOf(fact.Asset) + BytesOf(fact.Component) + BytesOf(fact.Sensor);
        var others = BytesOf(fact.Action) + BytesOf(fact.Serial) + BytesOf(fact.Mission);
        return 1 + ((ids + others + BytesAsJson(fact.Next) + BytesAsJson(fact.State)) / BytesPerUnit);
    }

    /// <summary>Cuts facts, in order, into parts of at most this weight. A heavier fact is a part by itself.</summary>
    public static IEnumerable<WeighedFacts> Cut(IEnumerable<Fact> facts, int maxWeight)
    {
        var part = new List<Fact>();
        var total = 0;
        foreach (var fact in facts)
        {
            var weight = Of(fact);
            if (total > 0 && (long)total + weight > maxWeight)
            {
                yield return new WeighedFacts(part, total);
                part = [];
                total = 0;
            }

            part.Add(fact);
            total += weight;
        }

        if (total > 0)
        {
            yield return new WeighedFacts(part, total);
        }
    }

    private static int BytesOf(string? text) =>
        text is null ? 0
        : !text.AsSpan().ContainsAnyExcept(Plain) ? text.Length
        : text.Sum(each =>
            Plain.Contains(each) ? 1
            : char.IsLetter(each) ? 3
            : BytesOfEscape
        );

    private static int BytesAsJson<T>(T? part)
        where T : class => part is null ? 0 : JsonSerializer.SerializeToUtf8Bytes(part, ContractJson.Options).Length;
}

internal sealed record WeighedFacts(IReadOnlyList<Fact> Facts, int Weight);
