using System.Buffers;
using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.Charts;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;

namespace SelMaint.Host.Planning;

/// <summary><c>selmaint front</c>: the best reliability that each budget can buy.</summary>
internal sealed class FrontCommand
{
    private const int ActionsNamed = 5;

    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@");

    private readonly Command command = new("front", "Show the best reliability that each budget can buy.");
    private readonly Argument<string> file =
        new("FILE") { Description = "A problem as JSON; - for stdin. Its objective, budget and minReliability are left out." };
    private readonly Option<int> points =
        new("--points") { HelpName = "N", Description = "How many evenly spaced budgets to solve for.", DefaultValueFactory = _ => 20 };
    private readonly Option<bool> json = new("--json") { Description = "Print every point's whole result as JSON." };
    private readonly Option<bool> csv = new("--csv") { Description = "Print a row for each point as CSV." };
    private readonly PlotOption plot = new("Draw reliability against cost.");
    private readonly TimeLimitOption timeLimit = new("For all points together; a point that is cut short has a gap.");
    private readonly Terminal terminal;

    private FrontCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
        Array.ForEach<Option>([points, json, csv, plot, timeLimit], command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new FrontCommand(terminal).command;

    private static string Actions(PlanResult point) => string.Join("; ", point.Actions.Select(action => $"{action.Component} {action.Action}"));

    // A spreadsheet would run a cell that starts like a formula.
    private static string Cell(string text)
    {
        var guard = text.AsSpan().TrimStart() is [var first, ..] && FormulaStarts.Contains(first) ? "'" : "";
        return $"\"{guard}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private static Chart ChartOf(FrontResult front)
    {
        var tiny = front.Points[^1].Reliability < 1e-3;
        (double, double)[] plans =
            [.. front.Points.Select(point => (point.Cost!.Value, tiny ? point.LogReliability!.Value / Math.Log(10) : point.Reliability!.Value))];
        var reliability = tiny ? new Axis("Mission reliability, as a power of ten") : new Axis("Mission reliability") { IsShare = true };
        return new Chart(
            "Best reliability against budget",
            [new Panel("Each marker is a plan", new Axis("Cost"), reliability,
                [new("Best plan", SeriesStyle.Steps, plans), new("Best plan", SeriesStyle.Markers, plans)])]);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (count, options) = (parsed.GetValue(points), timeLimit.Read(parsed));
        if (count is < 2 or > BreakPlanner.MaxFrontPoints)
        {
            throw new InputException(points.Name, $"must be from 2 to {BreakPlanner.MaxFrontPoints}, but is {count}");
        }

        if (parsed.GetValue(json) && parsed.GetValue(csv))
        {
            throw new InputException(csv.Name, $"cannot be combined with {json.Name}");
        }

        var problem = InputFile.Parse(parsed.GetRequiredValue(file), Problem.Parse);
        var front = Waiting.For(terminal, options, () => BreakPlanner.Front(problem, count, options, cancellation));
        var exitCode = PlanCommand.ExitCodeOf(front.Points[^1]);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(front);
        }
        else if (parsed.GetValue(csv))
        {
            WriteCsv(front);
        }
        else if (exitCode == ExitCode.Done)
        {
            WriteTable(front);
        }
        else
        {
            new PlanText(terminal, problem).Write(front.Points[^1]);
        }

        if (exitCode == ExitCode.Done)
        {
            plot.Save(parsed, () => ChartOf(front));
        }

        return exitCode;
    }

    private void WriteCsv(FrontResult front)
    {
        terminal.Out.WriteLine("budget,cost,reliability,logReliability,time,crew,status,gap,actions");
        foreach (var point in front.Points)
        {
            terminal.Out.WriteLine(
                $"{point.Budget},{point.Cost},{point.Reliability},{point.LogReliability},{point.Time},{point.Crew},"
                + $"{point.Status.ToString().ToLowerInvariant()},{point.Gap},{Cell(Actions(point))}");
        }
    }

    private void WriteTable(FrontResult front)
    {
        var plans = front.Points.DistinctBy(point => (Actions(point), point.Status)).ToList();
        terminal.Out.WriteLine($"{Shown.Count(front.Points.Count, "budget")}, {Shown.Count(plans.DistinctBy(Actions).Count(), "different plan")}. "
            + $"With no maintenance the reliability is {Shown.Chance(plans[0].LogReliabilityBefore)}.");
        terminal.Results.Write(Shown.Table(
            ["Budget>", "Cost>", "Reliability>", "Work>", "Crew>", "Proof", "Actions"],
            plans.Select(point => new[]
            {
                Shown.Amount(point.Budget), Shown.Amount(point.Cost), Shown.Chance(point.LogReliability), Shown.Amount(point.Time), $"{point.Crew}",
                point.Status == PlanStatus.Optimal ? "optimal" : $"gap {Shown.Share(point.Gap)}",
                point.Actions.Count is > 0 and <= ActionsNamed ? Actions(point) : Shown.Count(point.Actions.Count, "action"),
            })));
    }
}
