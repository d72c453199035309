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
            Verdict.NothingToConfirm =>
                "No fact with exactly this identity and content has arrived. It will be confirmed if it does.",
            Verdict.NotARenewal => "It describes a part that was fitted, but its action does not renew. "
                + "Correct the action, or leave out the serial and the state.",
            Verdict.UnknownLimit => "Its part's state names a limit that the component's type does not have. "
                + "Add the limit to the design, or correct the fact.",
            Verdict.ReplayPending => "The asset is working in old facts. This one is judged when that is done.",
            Verdict.Implausible =>
                "Its reading is more than the asset can have run, or the next two carry on from the one before it. "
                    + "The reading is ignored; the rest of the fact counts. Correct it, or confirm it if it is true.",
            Verdict.OutOfRange =>
                "Its value is outside the sensor's range, so the last valid one stays in force; any reading counts. "
                    + "Check the sensor, or confirm the value if it is true.",
            Verdict.BeforeStart => "It is older than the asset's starting state, which should already include it. "
                + "If it does not, register the asset with an earlier start.",
            Verdict.AfterRetirement => "The asset had been retired. If it had not, retract the retirement.",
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
