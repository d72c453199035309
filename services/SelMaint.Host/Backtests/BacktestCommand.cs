using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Fitting;
using SelMaint.Tables.Assets;

namespace SelMaint.Host.Backtests;

/// <summary>
/// <c>selmaint backtest</c>: which of a history's failures a design would have warned of, how early, and at what waste.
/// </summary>
internal sealed class BacktestCommand
{
    private readonly Command command = new(
        "backtest",
        "Replay a history under a design, and compare its alerts with those of age alone."
    );
    private readonly Argument<string> model = new("DESIGN")
    {
        Description = "A design, or the output of fit --json; - for stdin.",
    };
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Facts or a table of histories; - for stdin.",
    };
    private readonly Option<double?> threshold = new("--threshold")
    {
        HelpName = "R",
        Description = "Use this threshold, not the design's.",
    };
    private readonly Option<string> type = new("--type")
    {
        HelpName = "id",
        Description = "Only this component type; the one that a table is of.",
    };
    private readonly Option<string> assets = new("--assets")
    {
        HelpName = "file",
        Description = "For facts, how the assets started, as for send.",
    };
    private readonly Option<double?> horizon = new("--horizon")
    {
        HelpName = "usage",
        Description =
            "An alert is needless if the component runs on for longer. A quarter of the mean life unless given.",
    };

    private readonly Option<string> baseline = new("--baseline")
    {
        HelpName = "file",
        Description =
            "The age-only model, as a design or the output of fit --json. Unless given, "
            + "it is fitted to the units not replayed.",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print the figures and every alert as JSON." };
    private readonly Terminal terminal;
    private readonly LifeDataFlags data;

    private BacktestCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(model);
        command.Add(file);
        Array.ForEach<Option>([threshold, type, assets, horizon, baseline, json], command.Add);
        data = new LifeDataFlags(command, isForFitting: false);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new BacktestCommand(terminal).command;

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var options = data.Options(parsed);
        var backtest = new Backtest(
            options.Units,
            parsed.Within(threshold, NumberRange.BetweenZeroAndOne),
            parsed.Within(horizon, NumberRange.NotNegative),
            parsed.GetValue(baseline) is { } path ? ModelFile.Read(path) : null
        );
        var result = backtest.Run(Read(parsed, cancellation), cancellation);
        terminal.Warn(result.Warnings);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            BacktestText.Write(terminal, result);
        }

        return ExitCode.Done;
    }

    private Records Read(ParseResult parsed, CancellationToken cancellation)
    {
        var design = ModelFile.Read(parsed.GetRequiredValue(model));
        var typeId = parsed.GetValue(type);
        var options = data.Options(parsed);
        var starts = parsed.GetValue(assets) is { } path
            ? InputFile.Parse(path, bytes => AssetList.Read(bytes, options.Table))
            : null;
        var (facts, table) = data.ReadAllUnits(
            parsed,
            parsed.GetRequiredValue(file),
            () => [.. design.Types[design.OneType(typeId)].Covariates.Select(each => each.Sensor)],
            design.CountsCalendar,
            cancellation
        );
        if (table is null)
        {
            return Records.OfFacts(facts!, design, typeId, options, starts);
        }

        terminal.Error.WriteLine($"Read as histories: {table.Reading}");
        return starts is null
            ? Records.OfTable(table, design, design.OneType(typeId))
            : throw new InputException(
                assets.Name,
                "applies only to facts; in a table of histories, --entry names the column of starting ages"
            );
    }
}
