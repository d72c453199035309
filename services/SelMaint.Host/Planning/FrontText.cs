using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;
using SelMaint.Tables;

namespace SelMaint.Host.Planning;

/// <summary>A front for a person to read, or for a spreadsheet.</summary>
internal static class FrontText
{
    private const int ActionsNamed = 5;

    public static void WriteCsv(Terminal terminal, FrontResult front)
    {
        var csv = new CsvWriter(terminal.Out);
        csv.WriteRow("budget", "cost", "reliability", "logReliability", "time", "crew", "status", "gap", "actions");
        foreach (var point in front.Points)
        {
            csv.WriteRow(
                point.Budget,
                point.Cost,
                point.Reliability,
                point.LogReliability,
                point.Time,
                point.Crew,
                point.Status.ToString().ToLowerInvariant(),
                point.Gap,
                Actions(point)
            );
        }
    }

    public static void WriteTable(Terminal terminal, Problem problem, FrontResult front)
    {
        var plans = front.Points.DistinctBy(point => (Actions(point), point.Status)).ToList();
        terminal.Out.WriteLine(
            $"{Summary(front)}. With no maintenance the reliability is {Format.Chance(plans[0].LogReliabilityBefore)}."
        );
        terminal.Results.Write(
            Format.Table(
                [
                    $"{problem.CostColumn("Budget")}>",
                    $"{problem.CostColumn("Cost")}>",
                    "Reliability>",
                    "Work>",
                    "Crew>",
                    "Proof",
                    "Actions",
                ],
                plans.Select(point =>
                    new[]
                    {
                        Format.Amount(point.Budget),
                        Format.Amount(point.Cost),
                        Format.Chance(point.LogReliability),
                        Format.Amount(point.Time),
                        $"{point.Crew}",
                        point.Status == PlanStatus.Optimal ? "optimal" : $"gap {Format.Share(point.Gap)}",
                        point.Actions.Count switch
                        {
                            0 => "none",
                            <= ActionsNamed => Actions(point),
                            var count => Format.Count(count, "action"),
                        },
                    }
                )
            )
        );
        WriteRequired(terminal, plans);
    }

    public static string Summary(FrontResult front) =>
        $"{Format.Count(front.Points.Count, "budget")}, "
        + $"{Format.Count(front.Points.DistinctBy(Actions).Count(), "different plan")}";

    private static void WriteRequired(Terminal terminal, List<PlanResult> plans)
    {
        var required = plans
            .SelectMany(plan => plan.Actions)
            .Where(action => action.Limits is not null)
            .Select(action => $"{action.Component} ({string.Join(", ", action.Limits!)})")
            .Distinct()
            .ToList();
        if (required.Count > 0)
        {
            terminal.Out.WriteLine($"Hard limits require the work on {PlanText.Listed(required, required.Count)}.");
        }
    }

    private static string Actions(PlanResult point) =>
        string.Join("; ", point.Actions.Select(action => $"{action.Component} {action.Action}"));
}
