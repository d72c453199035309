using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.Charts;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;

namespace SelMaint.Host.Planning;

/// <summary><c>selmaint front</c>: the best reliability that each budget can buy.</summary>
internal sealed class FrontCommand
{
    private readonly Command command = new("front", "Show the best reliability that each budget can buy.");
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A problem as JSON; - for stdin. Its objective, budget and minReliability are left out.",
    };
    private readonly Option<int> points = new("--points")
    {
        HelpName = "N",
        Description = "How many evenly spaced budgets to solve for.",
        DefaultValueFactory = _ => 20,
    };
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

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var count = parsed.GetValue(points);
        var options = timeLimit.Read(parsed);
        if (count is < 2 or > BreakPlanner.MaxFrontPoints)
        {
            throw new InputException(points.Name, $"must be from 2 to {BreakPlanner.MaxFrontPoints}, but is {count}");
        }

        if (parsed.GetValue(json) && parsed.GetValue(csv))
        {
            throw new InputException(csv.Name, $"cannot be combined with {json.Name}");
        }

        var problem = InputFile.Parse(parsed.GetRequiredValue(file), Problem.Parse);
        var front = SolveProgress.For(terminal, options, () =>
            BreakPlanner.Front(problem, count, options, cancellation)
        );
        var exitCode = PlanCommand.ExitCodeOf(front.Points[^1]);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(front);
        }
        else if (parsed.GetValue(csv))
        {
            FrontText.WriteCsv(terminal, front);
        }
        else if (exitCode == ExitCode.Done)
        {
            FrontText.WriteTable(terminal, problem, front);
        }
        else
        {
            new PlanText(terminal, problem).Write(front.Points[^1]);
        }

        if (exitCode == ExitCode.Done)
        {
            plot.Save(parsed, () => FrontChart.Of(problem, front));
        }

        return exitCode;
    }
}
