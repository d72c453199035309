using System.Runtime.InteropServices;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>Decides which of an instant's facts count, as far as that instant alone can tell.</summary>
internal static class Verdicts
{
    /// <param name="facts">Distinct and in order.</param>
    public static void GiveEach(List<RecordedFact> facts, Design design, DateTimeOffset? since)
    {
        var rest = CollectionsMarshal.AsSpan(facts);
        while (!rest.IsEmpty)
        {
            var length = RecordedFact.LengthOfInstant(rest);
            Give(rest[..length], design, since);
            rest = rest[length..];
        }
    }

    /// <param name="instant">Distinct facts of one time, in order.</param>
    /// <param name="since">When the asset's starting state held, if that is known.</param>
    public static void Give(ReadOnlySpan<RecordedFact> instant, Design design, DateTimeOffset? since)
    {
        var isBeforeStart = instant[0].Fact.Time < since;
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
            var fact = alike[0].Fact;
            var position = 0;
            var verdict =
                alike[^1].Role == FactRole.Retraction ? Verdict.Retracted
                : isBeforeStart ? Verdict.BeforeStart
                : Under(design, fact, out position);
            if (verdict == Verdict.Counted && alike[0].Role == FactRole.Statement)
            {
                var isRival = lastCounted?.CompareIdentity(fact) == 0;
                verdict = isRival ? Verdict.Conflict : verdict;
                lastCounted = isRival ? lastCounted : fact;
            }

            GiveAll(alike, verdict, position);
        }
    }

    /// <param name="alike">Statements that say the same, then any confirmation, then any retraction.</param>
    private static void GiveAll(ReadOnlySpan<RecordedFact> alike, Verdict verdict, int position)
    {
        var isStated = alike[0].Role == FactRole.Statement;
        foreach (var recorded in alike)
        {
            recorded.Position = position;
            recorded.IsConfirmed = alike[^1].Role == FactRole.Confirmation;
            recorded.Verdict = recorded.Role switch
            {
                FactRole.Statement => verdict,
                _ when isStated => Verdict.Counted,
                FactRole.Confirmation => Verdict.NothingToConfirm,
                _ => Verdict.NothingToRetract,
            };
        }
    }

    private static Verdict Under(Design design, AssetFact fact, out int position)
    {
        position = 0;
        if (fact is not ComponentFact about)
        {
            return fact is MissionEnd { Next: { } next } && !design.Allows(next)
                ? Verdict.MissionNotAllowed
                : Verdict.Counted;
        }

        if (!design.TryFind(about.Component, out position))
        {
            return Verdict.UnknownComponent;
        }

        return about is MaintenanceDone work ? Under(design.TypeAt(position), work) : Verdict.Counted;
    }

    private static Verdict Under(ComponentType type, MaintenanceDone work)
    {
        if (!type.HasAction(work.Action))
        {
            return Verdict.UnknownAction;
        }

        if (work.DescribesPart && !type.Actions.Any(action => action.Id == work.Action && action.Effect.Renews))
        {
            return Verdict.NotARenewal;
        }

        var named = work.Fitted?.Used?.Keys ?? [];
        return named.Except(type.Limits.Select(limit => limit.Id)).Any() ? Verdict.UnknownLimit : Verdict.Counted;
    }
}
