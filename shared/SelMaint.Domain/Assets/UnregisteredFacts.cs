using SelMaint.Contracts.Api;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Assets;

/// <summary>
/// The facts of an id that is not registered all wait, but for those that are retracted. A mistyped id will never be
/// registered, so its facts could otherwise not be cleared.
/// </summary>
internal static class UnregisteredFacts
{
    /// <summary>Gives their verdicts to the retracted facts and to their retractions.</summary>
    /// <param name="stored">In pages that never split an instant.</param>
    /// <returns>Those of them that are stored.</returns>
    public static async Task<List<RecordedFact>> RetractAsync(
        IAsyncEnumerable<List<RecordedFact>> stored,
        List<RecordedFact> newFacts
    )
    {
        var times = RetractionTimes(newFacts).ToHashSet();
        List<RecordedFact> candidates = [];
        await foreach (var page in stored)
        {
            times.UnionWith(RetractionTimes(page));
            candidates.AddRange(page.Where(recorded => times.Contains(recorded.Fact.Time)));
        }

        candidates.AddRange(newFacts.Where(recorded => times.Contains(recorded.Fact.Time)));
        candidates.Sort(RecordedFact.Order);
        List<RecordedFact> judged = [];
        var start = 0;
        while (start < candidates.Count)
        {
            var alike = candidates.Skip(start).TakeWhile(candidates[start].SaysTheSameAs).ToList();
            start += alike.Count;
            if (alike is [{ Role: FactRole.Statement }, .., { Role: FactRole.Retraction }])
            {
                alike.ForEach(each =>
                    each.Verdict = each.Role == FactRole.Statement ? Verdict.Retracted : Verdict.Counted
                );
                judged.AddRange(alike);
            }
        }

        return judged.FindAll(recorded => recorded.StoredVerdict is not null);
    }

    private static IEnumerable<DateTimeOffset> RetractionTimes(List<RecordedFact> facts) =>
        facts.Where(recorded => recorded.Role == FactRole.Retraction).Select(recorded => recorded.Fact.Time);
}
