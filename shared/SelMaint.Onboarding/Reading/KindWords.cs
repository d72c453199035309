using System.Text.RegularExpressions;
using SelMaint.Onboarding.Layouts;

namespace SelMaint.Onboarding.Reading;

/// <summary>What an order did to its component.</summary>
internal enum OrderKind
{
    PlannedRenewal,
    RenewalAfterFailure,
    RepairAfterFailure,
    PlannedRepair,
    Nothing,
}

/// <summary>What the usual order types mean. It is only ever proposed, since every site has codes of its own.</summary>
internal static partial class KindWords
{
    public static string InWords(this OrderKind kind) =>
        kind switch
        {
            OrderKind.PlannedRenewal => "planned renewal",
            OrderKind.RenewalAfterFailure => "renewal after a failure",
            OrderKind.RepairAfterFailure => "repair after a failure",
            OrderKind.PlannedRepair => "repair with no failure",
            _ => "no change",
        };

    public static bool? YesOrNo(string value) =>
        Spellings.KeyOf(value) switch
        {
            "YES" or "Y" or "TRUE" or "1" or "X" => true,
            "NO" or "N" or "FALSE" or "0" or "" => false,
            _ => null,
        };

    public static bool IsCancellation(string value) => Cancelled().IsMatch(Spellings.KeyOf(value));

    public static OrderKind? Propose(string column, string value)
    {
        if (YesOrNo(value) is { } isSo)
        {
            var named = FieldNames.TellsOfFailures(column) ? OrderKind.RenewalAfterFailure : Meaning(column);
            return named switch
            {
                OrderKind.RenewalAfterFailure => isSo ? named : OrderKind.PlannedRenewal,
                OrderKind.PlannedRenewal => isSo ? named : OrderKind.RenewalAfterFailure,
                _ => null,
            };
        }

        return Meaning(value);
    }

    private static OrderKind? Meaning(string text) =>
        Spellings.KeyOf(text) switch
        {
            var key when Cancelled().IsMatch(key) || Inspection().IsMatch(key) => OrderKind.Nothing,
            var key when key.Contains("REPAIR") => OrderKind.RepairAfterFailure,
            var key when Corrective().IsMatch(key) => OrderKind.RenewalAfterFailure,
            var key when Planned().IsMatch(key) => OrderKind.PlannedRenewal,
            _ => null,
        };

    [GeneratedRegex("CANCEL|^CAN$|VOID|REJECTED|DUPLICATE|STORN")]
    private static partial Regex Cancelled();

    [GeneratedRegex("INSP|CHECK|CLEAN|WASH|LUB(E|RIC)|GREAS|CALIB|^TEST|SURVEY")]
    private static partial Regex Inspection();

    [GeneratedRegex("^(CM|EM|BD|BM|RM|PM01)$|CORR|BREAKDOWN|FAIL|FAULT|EMERG|UN-?(PLAN|SCHED)|REACTIVE|AUSFALL")]
    private static partial Regex Corrective();

    [GeneratedRegex("^(PM|PDM|CBM|PM02)$|PREV|PLAN|SCHED|ROUTINE|OVERHAUL")]
    private static partial Regex Planned();
}
