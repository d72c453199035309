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
    // A plot has this many colours.
    private const int MostProblems = 6;

    private readonly Command command = new("front", "Show the best reliability that each budget can buy.");
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Up to six problems as JSON; - for stdin. Objective, budget and minReliability are left out.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<int> points = new("--points")
    {
        HelpName = "N",
        Description = "Solve for this many evenly spaced budgets. By default some of 20 go where the front is steep.",
        DefaultValueFactory = _ => 20,
    };
    private readonly Option<bool> all = new("--all") { Description = "List every efficient plan, up to 1,000." };
    private readonly Option<bool> json = new("--json") { Description = "Print every point's whole result as JSON." };
    private readonly Option<bool> csv = new("--csv") { Description = "Print a row for each point as CSV." };
    private readonly PlotOption plot = new("Draw reliability against cost.");
    private readonly TimeLimitOption timeLimit = new(
        "For all points of a problem; a point that is cut short has a gap."
    );
    private readonly Terminal terminal;

    private FrontCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(files);
        Array.ForEach<Option>([points, all, json, csv, plot, timeLimit], command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new FrontCommand(terminal).command;

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var options = timeLimit.Read(parsed);
        var trace = Method(parsed, options, cancellation);
        if (parsed.GetValue(json) && parsed.GetValue(csv))
        {
            throw new InputException(csv.Name, $"cannot be combined with {json.Name}");
        }

        var fronts = ReadProblems(parsed)
            .ConvertAll(each => new NamedFront(
                each.Path,
                each.Problem,
                SolveProgress.For(terminal, options, () => trace(each.Problem))
            ));
        Write(parsed, fronts);
        terminal.Warn(
            fronts
                .Where(each => each is { HasPlans: true, Front.Complete: false })
                .Select(each => $"{each.Name}: {FrontText.WhyIncomplete(each.Front)}")
        );
        if (fronts.FindAll(each => each.HasPlans) is { Count: > 0 } drawn)
        {
            plot.Save(parsed, () => FrontChart.Of(drawn, areNamed: fronts.Count > 1));
        }

        return fronts.TrueForAll(each => each.HasPlans) ? ExitCode.Done : ExitCode.NoPlan;
    }

    private Func<Problem, FrontResult> Method(ParseResult parsed, SolveOptions options, CancellationToken cancellation)
    {
        int? count = parsed.GetResult(points) is { Implicit: false } ? parsed.GetValue(points) : null;
        return (count, parsed.GetValue(all)) switch
        {
            (null, false) => problem => BreakPlanner.AdaptiveFront(problem, options, cancellation),
            (null, true) => problem => BreakPlanner.EfficientPlans(problem, options, cancellation),
            (_, true) => throw new InputException(all.Name, $"cannot be combined with {points.Name}"),
            _ when count is >= 2 and <= BreakPlanner.MaxFrontPoints => problem =>
                BreakPlanner.Front(problem, count.Value, options, cancellation),
            _ => throw new InputException(
                points.Name,
                $"must be from 2 to {BreakPlanner.MaxFrontPoints}, but is {count}"
            ),
        };
    }

    private List<(string Path, Problem Problem)> ReadProblems(ParseResult parsed)
    {
        var paths = parsed.GetRequiredValue(files).Distinct().ToList();
        if (paths.Count > MostProblems)
        {
            throw new InputException(
                files.Name,
                $"at most {MostProblems} problems can be given, but there are {paths.Count}"
            );
        }

        var problems = paths.ConvertAll(path => (Path: path, Problem: InputFile.Parse(path, Problem.Parse)));
        var currencies = problems.Select(each => each.Problem.Currency).OfType<string>().Distinct().ToList();
        return parsed.GetValue(plot) is null || currencies.Count <= 1
            ? problems
            : throw new InputException(
                plot.Name,
                $"costs in {string.Join(" and ", currencies.Select(Names.Quote))} cannot share an axis"
            );
    }

    private void Write(ParseResult parsed, List<NamedFront> fronts)
    {
        if (parsed.GetValue(json))
        {
            var named = fronts.Select(each => new
            {
                each.Name,
                each.Front.Points,
                each.Front.Complete,
            });
            terminal.WriteJson<object>(fronts is [var only] ? only.Front : new { Fronts = named });
            return;
        }

        if (parsed.GetValue(csv))
        {
            FrontText.WriteCsv(terminal, fronts);
            return;
        }

        foreach (var each in fronts)
        {
            terminal.Out.Write(fronts.Count > 1 ? $"{each.Name}: " : "");
            if (each.HasPlans)
            {
                FrontText.WriteTable(terminal, each.Problem, each.Front);
            }
            else
            {
                new PlanText(terminal, each.Problem).Write(each.Front.Points[^1]);
            }
        }
    }
}
