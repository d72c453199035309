using System.CommandLine;
using System.Globalization;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Input;
using SelMaint.Host.Charts;
using SelMaint.Host.CommandLine;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Maintenance;
using SelMaint.Tables.LifeData;

namespace SelMaint.Host.Fitting;

/// <summary>
/// <c>selmaint fit</c>: from lives, repair histories or sensor histories to a model that pastes into a design.
/// </summary>
internal sealed class FitCommand
{
    private const int MaxAges = 100;

    private readonly Command command = new("fit", "Fit lifetimes, repair effects and sensor weights to a failure log.");
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Lives, histories or facts as CSV, TSV or xlsx; - for stdin.",
    };
    private readonly Option<string> model = new("--model")
    {
        HelpName = "a,b,…",
        Description = "Fit only these of exponential, weibull, lognormal, gamma, jiang and sarhanApaloo.",
    };

    private readonly Option<string> shape = new(StatedShape.Option)
    {
        HelpName = "number",
        Description = "Fit a Weibull lifetime of this shape. It serves logs with few failures, or none.",
    };

    private readonly Option<string> at = new("--at")
    {
        HelpName = "age,…",
        Description = "The ages at which to state the reliability.",
    };
    private readonly Option<string> reduces = new("--reduces")
    {
        HelpName = "kind",
        Description = "Try only repairs that reduce age, or only ageSinceLastMaintenance.",
    };

    private readonly Option<string> renews = new("--renews")
    {
        HelpName = "a,b,…",
        Description = "The actions that leave a component new, or none. Unless given, those called replace or renew.",
    };

    private readonly Option<int?> seed = new("--seed")
    {
        HelpName = "number",
        Description = "Start the search from other places.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print every fit as JSON." };
    private readonly PlotOption plot = new("Draw the fits over the data, and their hazard rates.");
    private readonly Terminal terminal;
    private readonly LifeDataFlags data;
    private readonly DesignFlags design;

    private FitCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
        Array.ForEach<Option>([model, shape, json, plot, at, reduces, renews, seed], command.Add);
        data = new LifeDataFlags(command);
        design = new DesignFlags(command);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new FitCommand(terminal).command;

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(file);
        var options = Options(parsed);
        var ages = Ages(parsed);
        var designed = design.Read(parsed, data, path, cancellation);
        var (lives, histories) = designed is null
            ? data.Read(parsed, path, cancellation)
            : new LifeData(null, designed.Histories);
        terminal.Error.WriteLine(
            lives is null ? $"Read as histories: {histories!.Reading}" : $"Read as lives: {lives.Reading}"
        );
        options = histories is null
            ? options
            : options with
            {
                Sensors = histories.Sensors,
                KnownEffects =
                    designed is not null && parsed.GetValue(renews) is null
                        ? designed.Renewals
                        : Renewals(parsed, histories),
            };
        var report = lives is null
            ? HistoryFitter.Fit(histories!.Histories, options, cancellation)
            : LifeFitter.Fit(lives.Lives, options, cancellation);
        report = report with { Warnings = [.. lives?.Warnings ?? histories!.Warnings, .. report.Warnings] };
        terminal.Warn(report.Warnings);
        if (report.Fits.Count == 0)
        {
            var hint =
                report.Data.Failures > 0 ? ""
                : lives is null ? "; if each unit failed at its last reading, give --run-to-failure"
                : options.Shape is null ? StatedShape.Remedy
                : "";
            throw new InputException([
                .. FitText.Unfitted(report.NotFitted).Select(line => new InputError(path, line + hint)),
            ]);
        }

        var result = FitResult.From(report, ages, cancellation);
        plot.Save(parsed, () =>
            FitChart.Of(report, path == "-" ? "standard input" : Path.GetFileName(path), cancellation)
        );
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            FitText.Write(terminal, report, result, isShapeStated: options.Shape is not null);
        }

        return ExitCode.Done;
    }

    private FitOptions Options(ParseResult parsed)
    {
        var families = EnumOptions.Parse<LifetimeFamily>(model.Name, parsed.GetValue(model));
        var stated = StatedShape.Parse(parsed.GetValue(shape));
        if (stated is not null && families.Any(family => family != LifetimeFamily.Weibull))
        {
            throw new InputException(shape.Name, $"is that of a Weibull lifetime, so {model.Name} can name no other");
        }

        var options = new FitOptions
        {
            Families = families,
            Shape = stated,
            Threads = Environment.ProcessorCount,
        };
        var reductions = EnumOptions.Parse<AgeReduction>(reduces.Name, parsed.GetValue(reduces));
        return options with
        {
            Seed = parsed.GetValue(seed) ?? options.Seed,
            Reductions = reductions.Count > 0 ? reductions : options.Reductions,
        };
    }

    private double[]? Ages(ParseResult parsed) =>
        NameList.Split(parsed.GetValue(at)) switch
        {
            [] => null,
            { Length: > MaxAges } => throw new InputException(at.Name, $"takes at most {MaxAges} ages"),
            var ages => Array.ConvertAll(ages, text =>
                double.TryParse(text, CultureInfo.InvariantCulture, out var age) && age >= 0 && double.IsFinite(age)
                    ? age
                    : throw new InputException(at.Name, $"must be numbers of 0 or more, but has {Names.Quote(text)}")
            ),
        };

    private Dictionary<string, MaintenanceEffect> Renewals(ParseResult parsed, HistorySet histories)
    {
        var actions = histories.Actions.ToList();
        var named = NameList.Split(parsed.GetValue(renews));
        if (
            named is not [LifeDataOptions.None]
            && named.Except(actions, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
        )
        {
            throw new InputException(renews.Name, Names.Unknown("action", unknown, actions));
        }

        var renewing = actions.FindAll(
            named.Length > 0 ? action => named.Contains(action, StringComparer.OrdinalIgnoreCase) : RenewalNames.IsUsual
        );
        if (renewing.Count > 0 && named.Length == 0)
        {
            terminal.Error.WriteLine($"Taken to leave a component new: --renews {string.Join(",", renewing)}");
        }

        return renewing.ToDictionary(action => action, _ => new MaintenanceEffect { Renews = true });
    }
}
