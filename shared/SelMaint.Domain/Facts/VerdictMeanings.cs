using SelMaint.Contracts.Api;

namespace SelMaint.Domain.Facts;

public static class VerdictMeanings
{
    public static FactStatus Status(this Verdict verdict) =>
        verdict switch
        {
            Verdict.Counted or Verdict.SameWork => FactStatus.Counted,
            Verdict.Retracted => FactStatus.Retracted,
            < Verdict.Conflict => FactStatus.Waiting,
            _ => FactStatus.SetAside,
        };

    /// <summary>The cause and the remedy, in words for an operator. Null where there is nothing to say.</summary>
    internal static string? Explanation(this Verdict verdict) =>
        verdict switch
        {
            Verdict.UnknownAsset => "The asset is not registered. Register it and the fact counts.",
            Verdict.UnknownComponent =>
                "The asset's design has no such component. Add it to the design, or retract the fact.",
            Verdict.UnknownAction =>
                "The component's type has no such action. Add it to the design, or retract the fact.",
            Verdict.MissionNotAllowed =>
                "The design has propagated failures, so the next mission cannot use component averaging. "
                    + "Retract the fact and send it corrected.",
            Verdict.NothingToRetract =>
                "No fact with exactly this identity and content has arrived. It will be retracted if it does.",
            Verdict.Conflict => "Another fact has the same identity and other content, and that one counts. "
                + "Retract whichever is wrong.",
            Verdict.MeterWentBack => "Its reading is below an earlier one and is ignored; the rest of the fact counts. "
                + "Retract the wrong reading, or report that the meter was replaced.",
            Verdict.TooLate =>
                "It is older than the sensor samples that are kept, so the history cannot be recomputed with it.",
            Verdict.SameWork =>
                "This work came both as a fact and as a report on a plan or an alert. It counts once, at the earlier "
                    + "of the two times.",
            _ => null,
        };
}
