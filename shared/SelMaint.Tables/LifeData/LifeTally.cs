using SelMaint.Reliability.Fitting.Lives;
using static System.FormattableString;

namespace SelMaint.Tables.LifeData;

/// <summary>Says in words what was counted, so that a misreading is seen.</summary>
internal static class LifeTally
{
    public static string Of(List<LifeRecord> lives, EventColumn? events)
    {
        var failed = Count(life => life.IsFailure);
        var survived = Count(life => !life.IsFailure);
        var inexact = Count(life => life.IsFailure && life.Upper > life.Lower);
        var late = Count(life => life.Entry > 0);
        var failures = Counted(failed, "failure") + Values(meaning => meaning is not (null or RowEvent.Survived));
        var survivors = Counted(survived, "survivor") + Values(meaning => meaning == RowEvent.Survived);
        return $"Counted {Counted(failed + survived, "component")}: {failures} and {survivors}."
            + (inexact > 0 ? Invariant($" Failures known only to lie between two ages: {inexact:N0}.") : "")
            + (late > 0 ? Invariant($" Watched from an age above 0: {late:N0}.") : "");

        long Count(Func<LifeRecord, bool> isCounted) => lives.Where(isCounted).Sum(life => life.Count);

        string Values(Func<RowEvent?, bool> isMeant) =>
            events?.ValuesOf(isMeant) is { Length: > 0 } values ? $" ({values})" : "";
    }

    public static string Counted(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
