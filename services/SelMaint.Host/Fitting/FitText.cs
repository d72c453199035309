using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts;
using SelMaint.Contracts.Fitting;
using SelMaint.Host.CommandLine;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Maintenance;
using Spectre.Console;

namespace SelMaint.Host.Fitting;

/// <summary>
/// A fit as people read it: the ranking, the best model in full, the verdict, and the lines to paste.
/// </summary>
internal static class FitText
{
    private static readonly string[] DesignFields = ["lifetime", "covariates", "actions"];

    public static void Write(Terminal terminal, FitReport report, FitResult result, bool isShapeStated)
    {
        var output = terminal.Out;
        var best = report.Fits[0];
        output.WriteLine($"Lives: {report.Data.Lives:N0}. Failures: {report.Data.Failures:N0}.");
        terminal.Results.Write(Ranking(report));
        foreach (var line in Unfitted(report.NotFitted))
        {
            output.WriteLine($"{char.ToUpperInvariant(line[0])}{line[1..]}.");
        }

        if (report.Fits.Any(fit => fit.Method == FitMethod.MaximumSpacing))
        {
            output.WriteLine("jiang was fitted by maximum spacing: its likelihood has no maximum on these data.");
        }

        output.WriteLine();
        var proviso = best.Sensors.Count > 0 ? ". Lives and reliabilities are with every sensor at its baseline." : "";
        output.WriteLine($"Best: {Label(best)}{proviso}");
        terminal.Results.Write(Details(result.Fits[0]));
        output.WriteLine(
            isShapeStated ? "The shape was stated, not found from the data."
            : report.IsHazardShapeSettled
                ? $"{(best.Sensors.Count > 0 ? "At steady sensor values the" : "The")} hazard "
                    + $"{Verdict(best.HazardShape)}"
            : $"The best fit's hazard is of the {EnumOptions.Name(best.HazardShape)} kind, "
                + "but the data do not settle its shape."
        );
        output.WriteLine();
        output.WriteLine(
            "For the component's type in a "
                + $"design{(best.Actions.Count > 0 ? " (give each action its cost and duration)" : "")}:"
        );
        output.WriteLine(DesignLines(result.Fits[0]));
    }

    /// <summary>One line for each reason, naming the families that it holds for.</summary>
    public static IEnumerable<string> Unfitted(IEnumerable<UnfittedFamily> families) =>
        families
            .GroupBy(family => family.Reason)
            .Select(alike =>
                $"no fit for {string.Join(", ", alike.Select(each => EnumOptions.Name(each.Family)))}: {alike.Key}"
            );

    public static string Label(FittedModel fit)
    {
        var repair = fit.Actions is [var action, ..] ? action : null;
        string?[] traits =
        [
            EnumOptions.Name(fit.Family),
            repair?.AgeFactor is null ? null
            : repair.Effect.Reduces == AgeReduction.Age ? "reduces age"
            : "reduces ageSinceLastMaintenance",
            repair?.HazardFactor is null ? null : "hazardFactor",
            fit.Method == FitMethod.LowerBound ? "lower bound" : null,
            fit.IsDegenerate ? "degenerate" : null,
        ];
        return string.Join(", ", traits.OfType<string>());
    }

    private static Table Ranking(FitReport report)
    {
        var table = Format.FigureTable("Model", "log L", "AICc", "KS", "B10", "Mean life", "Hazard");
        foreach (var fit in report.Fits)
        {
            table.AddRow(
                Label(fit),
                $"{fit.LogLikelihood:F2}",
                $"{fit.Aicc:F2}",
                $"{fit.Distance:F3}",
                Format.Number(fit.B10?.Value),
                Format.Number(fit.MeanLife?.Value),
                EnumOptions.Name(fit.HazardShape)
            );
        }

        return table;
    }

    private static Table Details(ModelFit fit)
    {
        var table = Format.FigureTable("", "Estimate", "95 % from", "to");
        IEnumerable<(string Name, Estimate? Estimate)> rows =
        [
            .. fit.Parameters.Select(parameter => (parameter.Key, parameter.Value)),
            ("B10 life", fit.B10),
            ("mean life", fit.MeanLife),
            .. fit.Reliability.Select(at =>
                ($"reliability at {Format.Number(at.Age)}", new Estimate(at.Value, at.Lower, at.Upper))
            ),
        ];
        foreach (var (name, estimate) in rows)
        {
            table.AddRow(
                Markup.Escape(name),
                Format.Number(estimate?.Value),
                Format.Number(estimate?.Lower),
                Format.Number(estimate?.Upper)
            );
        }

        return table;
    }

    private static string Verdict(HazardShape shape) =>
        shape switch
        {
            HazardShape.Increasing =>
                "rises with age: the component wears out, so maintaining it before it fails can pay.",
            HazardShape.Decreasing =>
                "falls with age: failures come early, so replacing a component for its age does harm.",
            HazardShape.Bathtub =>
                "is a bathtub: early failures, then wear-out. Replacing a component in mid-life does harm.",
            HazardShape.Hump => "rises and then falls, so replacing an old component for its age gains little.",
            _ => "is about constant, so replacing a component for its age gains nothing.",
        };

    // An item to a line, so that a long list of covariates stays readable.
    private static string DesignLines(ModelFit fit)
    {
        var written = JsonSerializer.SerializeToNode(fit, ContractJson.Options)!;
        var lines = DesignFields
            .Where(field => written[field] is not null)
            .Select(field => $"  \"{field}\": {TextOf(written[field]!)}");
        return string.Join(",\n", lines);

        static string TextOf(JsonNode value) =>
            value is JsonArray items
                ? $"[\n    {string.Join(",\n    ", items.Select(item => OneLine(item!)))}\n  ]"
                : OneLine(value);

        static string OneLine(JsonNode value) => value.ToJsonString(ContractJson.Options);
    }
}
