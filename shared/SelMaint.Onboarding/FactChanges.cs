using SelMaint.Contracts.Facts;

namespace SelMaint.Onboarding;

/// <summary>What a new draft does to the facts of earlier ones. Samples are only ever added.</summary>
/// <param name="Current">The new draft's facts.</param>
/// <param name="Withdrawn">The facts that any earlier draft had, and this one has not.</param>
public sealed record FactChanges(IReadOnlyList<Fact> Current, IReadOnlyList<Fact> Withdrawn)
{
    // A retraction is for good, so an event that comes back must differ from what it was.
    private static readonly TimeSpan Later = TimeSpan.FromSeconds(1);

    /// <param name="last">The facts of the draft before.</param>
    /// <param name="withdrawn">Those that had been withdrawn until then.</param>
    public static FactChanges Of(IReadOnlyList<Fact> facts, IEnumerable<Fact> last, IReadOnlyList<Fact> withdrawn)
    {
        var gone = withdrawn.ToHashSet();
        var current =
            gone.Count == 0
                ? facts
                :
                [
                    .. facts
                        .GroupBy(fact => (fact.Asset, fact.Time, fact.Component, fact.Sensor))
                        .SelectMany(together => Unretracted([.. together], gone)),
                ];
        var lost = last.Where(fact => fact.Kind != FactKind.Sensor).ToHashSet();
        lost.ExceptWith(current);
        return new FactChanges(current, [.. withdrawn.Union(lost)]);
    }

    // A failure moves with its repair, which must not come before it.
    private static List<Fact> Unretracted(List<Fact> together, HashSet<Fact> gone)
    {
        while (together.Exists(gone.Contains))
        {
            together = together.ConvertAll(fact => fact with { Time = fact.Time + Later });
        }

        return together;
    }
}
