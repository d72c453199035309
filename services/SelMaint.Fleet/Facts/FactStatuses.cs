using SelMaint.Contracts.Api;

namespace SelMaint.Fleet.Facts;

internal static class FactStatuses
{
    public static FactStatus Status(this Verdict verdict) =>
        verdict switch
        {
            Verdict.Counted => FactStatus.Counted,
            < Verdict.Conflict => FactStatus.Waiting,
            < Verdict.Retracted => FactStatus.SetAside,
            _ => FactStatus.Retracted,
        };

    /// <summary>
    /// SQL that picks the status's rows. It spells out <c>verdict &lt;&gt; 0</c> so that the partial index is used.
    /// </summary>
    public static string Condition(this FactStatus status) =>
        status == FactStatus.Counted
            ? "verdict = 0"
            : $"verdict <> 0 AND verdict IN ({string.Join(", ", NumbersOf(status))})";

    public static string? Explanation(this Verdict verdict) =>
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
            _ => null,
        };

    private static IEnumerable<int> NumbersOf(FactStatus status) =>
        Enum.GetValues<Verdict>().Where(verdict => verdict.Status() == status).Select(verdict => (int)verdict);
}
