using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Host.CommandLine;
using Spectre.Console;

namespace SelMaint.Host.Backtests;

/// <summary>A backtest as people read it.</summary>
internal static class BacktestText
{
    public static void Write(Terminal terminal, BacktestResult result)
    {
        foreach (var type in result.Types)
        {
            terminal.Out.WriteLine(
                $"Type {type.Type}, threshold {type.Threshold:G6}. Components: {type.Components:N0}. Failures: "
                    + $"{type.Failures:N0}."
            );
            terminal.Results.Write(TableOf(type));
            terminal.Out.WriteLine(SourceOf(type.Baseline));
            terminal.Out.WriteLine();
        }

        terminal.Out.WriteLine(
            "Lead time is in units of usage. The figures flatter a design that was fitted to the units replayed here."
        );
    }

    private static Table TableOf(TypeBacktest type)
    {
        (string Name, Func<Score, string> Figure)[] rows =
        [
            ("failures warned of", score => $"{score.Warned:N0} of {type.Failures:N0}"),
            ("  alerted only at the failure", score => $"{score.TooLate:N0}"),
            ("  not alerted", score => $"{score.Missed:N0}"),
            ("lead time, mean", score => Format.Number(score.Lead?.Mean)),
            ("  least to most", score =>
                score.Lead is { } lead ? $"{Format.Number(lead.Min)} to {Format.Number(lead.Max)}" : "-"
            ),
            ("life used at the alert, mean", score => score.LifeUsed is { } used ? $"{100 * used.Mean:F1} %" : "-"),
            ("alerts", score => $"{score.Alerts:N0}"),
            ($"  needless: ran on for more than {Format.Number(type.Horizon)}", score => $"{score.Needless:N0}"),
            ("  undecided: maintained, or the record ends", score => $"{score.Undecided:N0}"),
        ];
        var table = Format.FigureTable("", "Design", "Age only");
        foreach (var (name, figure) in rows)
        {
            table.AddRow(name, figure(type.Design), type.AgeOnly is null ? "-" : figure(type.AgeOnly));
        }

        return table;
    }

    private static string SourceOf(Baseline baseline)
    {
        var lifetime = baseline.Type is null
            ? ""
            : string.Join(
                ", ",
                JsonSerializer
                    .SerializeToElement(baseline, ContractJson.Options)
                    .GetProperty("lifetime")
                    .EnumerateObject()
                    .Select(field =>
                        field.Value.ValueKind == JsonValueKind.Number
                            ? $"{field.Name} {Format.Number(field.Value.GetDouble())}"
                            : $"{field.Value}"
                    )
            );
        return "Age only: "
            + baseline.Source switch
            {
                BaselineSource.Given => $"{lifetime}, from --baseline.",
                BaselineSource.Design => "the design itself, since this type weighs no sensors.",
                BaselineSource.OtherUnits =>
                    $"{lifetime}, fitted without sensors to the file's {baseline.Units:N0} units that were "
                        + "not replayed.",
                BaselineSource.ReplayedUnits =>
                    $"{lifetime}, fitted without sensors to the replayed units themselves, which flatters it. "
                        + "Hold units back with --units, or give --baseline.",
                _ => "left out, as the file has too few failures to fit a lifetime without sensors. "
                    + "Give one with --baseline.",
            };
    }
}
