using SelMaint.Contracts.Api;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>Decides which of an instant's facts count, as far as that instant alone can tell.</summary>
internal static class Verdicts
{
    /// <param name="instant">Distinct facts of one time, in order.</param>
    public static void Give(ReadOnlySpan<RecordedFact> instant, Design design)
    {
        AssetFact? lastCounted = null;
        while (!instant.IsEmpty)
        {
            var length = 1;
            while (length < instant.Length && instant[length].SaysTheSameAs(instant[0]))
            {
                length++;
            }

            var alike = instant[..length];
            instant = instant[length..];
            if (alike[^1].IsRetraction)
            {
                Retract(alike);
                continue;
            }

            var fact = alike[0].Fact;
            var verdict = Under(design, fact);
            if (verdict == Verdict.Counted && lastCounted?.CompareIdentity(fact) == 0)
            {
                verdict = Verdict.Conflict;
            }
            else if (verdict == Verdict.Counted)
            {
                lastCounted = fact;
            }

            foreach (var recorded in alike)
            {
                recorded.Verdict = verdict;
            }
        }
    }

    /// <param name="alike">A retraction, after the facts that it takes back.</param>
    private static void Retract(ReadOnlySpan<RecordedFact> alike)
    {
        foreach (var recorded in alike[..^1])
        {
            recorded.Verdict = Verdict.Retracted;
        }

        alike[^1].Verdict = alike.Length > 1 ? Verdict.Counted : Verdict.NothingToRetract;
    }

    private static Verdict Under(Design design, AssetFact fact)
    {
        if (fact is not ComponentFact about)
        {
            return fact is MissionEnd { Next: { } next } && !design.Allows(next)
                ? Verdict.MissionNotAllowed
                : Verdict.Counted;
        }

        if (!design.TryFind(about.Component, out var position))
        {
            return Verdict.UnknownComponent;
        }

        return about is MaintenanceDone work && !design.TypeAt(position).HasAction(work.Action)
            ? Verdict.UnknownAction
            : Verdict.Counted;
    }
}
