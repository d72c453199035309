using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;
using SelMaint.Tables;

namespace SelMaint.Host.Planning;

/// <summary>A front for a person to read, or for a spreadsheet.</summary>
internal static class FrontText
{
    private const int ActionsNamed = 5;

    /// <summary>Several fronts get a first column that tells them apart.</summary>
    public static void WriteCsv(Terminal terminal, IReadOnlyList<NamedFront> fronts)
    {
        var csv = new CsvWriter(terminal.Out);
        Row("problem", "budget", "cost", "reliability", "logReliability", "time", "crew", "status", "gap", "actions");
        foreach (var (name, point) in fronts.SelectMany(each => each.Front.Points, (each, point) => (each.Name, point)))
        {
            Row(
                name,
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

        void Row(params object?[] cells) => csv.WriteRow(fronts.Count > 1 ? cells : cells[1..]);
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
                        Proof(point),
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
        front.Complete switch
        {
            true => $"{Format.Count(front.Points.Count, "efficient plan")}, and no other",
            false => $"{Format.Count(front.Points.Count, "plan")}, not every efficient one",
            null => $"{Format.Count(front.Points.Count, "budget")}, "
                + $"{Format.Count(front.Points.DistinctBy(Actions).Count(), "different plan")}",
        };

    public static string WhyIncomplete(FrontResult front) =>
        front.Points.Count == BreakPlanner.MaxFrontPoints
            ? $"there are more than {BreakPlanner.MaxFrontPoints:N0} efficient plans, so only some are given"
            : "not every efficient plan could be found and proved within the time limit";

    private static string Proof(PlanResult point) =>
        point switch
        {
            { Status: PlanStatus.Optimal } => "optimal",
            { RiskGap: { } share } => $"risk gap {Format.Share(share)}",
            _ => "not proved",
        };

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
