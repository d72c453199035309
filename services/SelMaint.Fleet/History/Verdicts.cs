using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;

namespace SelMaint.Fleet.History;

/// <summary>Decides which of an instant's facts count.</summary>
internal static class Verdicts
{
    /// <param name="instant">Distinct facts of one time, in order.</param>
    public static void Give(ReadOnlySpan<RecordedFact> instant, Design design)
    {
        RecordedFact? lastCounted = null;
        for (var i = 0; i < instant.Length; i++)
        {
            var recorded = instant[i];
            if (recorded.Fact.Retract)
            {
                recorded.Verdict = Verdict.NothingToRetract;
            }
            else if (i + 1 < instant.Length && Retracts(instant[i + 1], recorded))
            {
                (recorded.Verdict, instant[++i].Verdict) = (Verdict.Retracted, Verdict.Counted);
            }
            else if ((recorded.Verdict = Fit(recorded.Fact, design)) == Verdict.Counted)
            {
                (recorded.Verdict, lastCounted) =
                    lastCounted?.CompareIdentity(recorded) == 0
                        ? (Verdict.Conflict, lastCounted)
                        : (Verdict.Counted, recorded);
            }
        }
    }

    /// <summary>
    /// Whether the fact bears on the state. One whose reading went back still does, without its reading.
    /// </summary>
    public static bool Applies(this RecordedFact recorded) =>
        !recorded.Fact.Retract && recorded.Verdict is Verdict.Counted or Verdict.MeterWentBack;

    private static bool Retracts(RecordedFact retraction, RecordedFact target) =>
        retraction.Fact.Retract && retraction.CompareIdentity(target) == 0 && retraction.CompareContent(target) == 0;

    private static Verdict Fit(Fact fact, Design design)
    {
        if (fact.Component is null)
        {
            return fact.Next is null || AllowsNext(fact, design) ? Verdict.Counted : Verdict.MissionNotAllowed;
        }

        return !design.TryFind(fact.Component, out var position) ? Verdict.UnknownComponent
            : fact.Action is not null
            && ComponentLife.ActionOf(design.TypeAt(position), fact.Action, working: true) is null
                ? Verdict.UnknownAction
            : Verdict.Counted;
    }

    private static bool AllowsNext(Fact fact, Design design)
    {
        try
        {
            fact.Next!.ApplyTo(design.Problem);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
