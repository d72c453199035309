using SelMaint.Console.Widgets;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Console.Models;

internal static class Intervals
{
    public static string InWords(Estimate? estimate) =>
        estimate switch
        {
            null => "",
            { Lower: null, Upper: null } => "not bounded",
            { Lower: null } => $"up to {Shown.Number(estimate.Upper)}",
            { Upper: null } => $"{Shown.Number(estimate.Lower)} or more",
            _ => $"{Shown.Number(estimate.Lower)} to {Shown.Number(estimate.Upper)}",
        };
}
