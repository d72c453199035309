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
            { Lower: null } => $"up to {Format.Number(estimate.Upper)}",
            { Upper: null } => $"{Format.Number(estimate.Lower)} or more",
            _ => $"{Format.Number(estimate.Lower)} to {Format.Number(estimate.Upper)}",
        };
}
