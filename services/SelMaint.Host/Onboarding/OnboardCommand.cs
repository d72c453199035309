using System.CommandLine;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Input;
using SelMaint.Host.Api;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Fitting;
using SelMaint.Onboarding;
using SelMaint.Reliability.Fitting;
using SelMaint.Tables;

namespace SelMaint.Host.Onboarding;

/// <summary><c>selmaint onboard</c>: from a work-order export to files that <c>selmaint send</c> takes.</summary>
internal sealed class OnboardCommand
{
    private const string Rule = "Column=a,b";
    private const string Model = "model";

    private static readonly (string Setting, string HelpName, string Description)[] Repeatable =
    [
        (
            Answer.Map,
            "field=Column",
            "The column of asset, time, component, design, meter, cost, duration, type or text."
        ),
        (Answer.Failure, Rule, "The orders that followed a failure, or none."),
        (Answer.Repair, Rule, "The orders that mended a component without renewing it."),
        (Answer.Skip, Rule, "The orders that changed nothing, such as inspections and cancelled ones."),
        (Answer.Component, "Name=a,b", "The words that name a component in free text."),
        (Answer.Ignore, "name", "Leave out a column, a sheet or a file."),
    ];

    private static readonly (string Setting, string HelpName, string Description)[] Single =
    [
        (Answer.Sensors, "a,b,…|all", "The columns of asset-level sensors to try in the fits."),
        (Model, "a,b,…", "Choose only among these families of lifetime, as for fit."),
        (Answer.Shape, "number", "The Weibull shape of components with too few failures."),
        (Answer.Design, "id", "The design of assets for which no file gives one. Default: fleet."),
        (Answer.Until, "date", "When the record ends. Default: its last date."),
    ];

    private readonly Command command = new("onboard", "Draft designs, assets and facts from a work-order export.");
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Work orders and any lists of failures, readings or assets, as CSV, TSV or xlsx.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> folder = new("--out")
    {
        HelpName = "folder",
        Description = "Where to write. It keeps the files and the answers for the next export.",
        Required = true,
    };
    private readonly Terminal terminal;
    private readonly ServerFlags server;

    private OnboardCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(files);
        command.Add(folder);
        Array.ForEach(Repeatable, Add<string[]>);
        Array.ForEach(Single, Add<string>);
        _ = new TableFlags(command);
        server = new ServerFlags(command, "Also send the result to this server.");
        command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new OnboardCommand(terminal).command;

    private static List<Answer> AnswersIn(ParseResult parsed) =>
        [
            .. from setting in Repeatable.Concat(Single).Select(each => each.Setting).Concat(TableOptions.Settings)
            let option = parsed.CommandResult.Command.Options.Single(each => each.Name == FlagOf(setting))
            from token in parsed.GetResult(option)?.Tokens ?? []
            select new Answer(setting, token.Value),
        ];

    private static string FlagOf(string setting) => TableOptions.Default.Spell(setting);

    private static string AsTyped(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => word.Any(" *&;()".Contains) ? $"\"{word}\"" : word));

    private static string AsFlags(IEnumerable<Answer> answers) =>
        AsTyped(answers.Distinct().SelectMany(answer => (string[])[FlagOf(answer.Setting), answer.Value]));

    private static void CheckPaths(string[] paths)
    {
        // The parser takes an option that it does not know for a file.
        if (Array.Find(paths, path => path is ['-', ..] && !File.Exists(path)) is { } odd)
        {
            throw new InputException(
                odd,
                odd == "-"
                    ? "the export must be in a file, as it is read twice"
                    : "is not an option; see selmaint onboard --help"
            );
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        CheckPaths(parsed.GetRequiredValue(files));
        using var transport = server.IsNamed(parsed) ? server.Transport(parsed, terminal) : null;
        var output = new DraftFolder(parsed.GetRequiredValue(folder));
        var exports = new KeptExports(output.Exports, parsed.GetRequiredValue(files));
        var answers = AnswersIn(parsed);
        if (output.Saved.AnswersBeside(answers) is [_, ..] saved)
        {
            answers.AddRange(saved);
            await terminal.Error.WriteLineAsync(RefusalText.Printable($"Answers from the last run: {AsFlags(saved)}"));
        }

        var draft = await Task.Run(() => Ask(exports.Files, answers, output.Saved.Names, cancellation), cancellation);
        var designs = output.WriteDesigns(draft, answers.FindAll(answer => answer.Setting != Answer.Until));
        exports.KeepGiven();
        var facts = output.WriteTables(draft);
        await File.WriteAllTextAsync(output.Report, DraftReport.Of(draft, cancellation), cancellation);
        terminal.Warn(output.Warnings);
        Print([.. DraftText.Lines(draft), "", $"The same with plots: {output.Report}"]);
        if (transport is null)
        {
            Print(NextSteps(output, draft, facts));
            return ExitCode.Done;
        }

        using var progress = new ProgressLine(terminal);
        var sender = new DraftSender(new ApiClient(transport), progress.ShowWhenDue, cancellation);
        Print(await sender.SendAsync(designs, draft.Assets, facts, output.HasOffered));
        return ExitCode.Done;
    }

    private static IEnumerable<string> NextSteps(DraftFolder output, Draft draft, FactChanges facts)
    {
        yield return $"Check what is assumed, and then: selmaint {AsTyped(output.ArgumentsOfSend(draft))}";
        if (facts.Withdrawn.Count > 0)
        {
            yield return $"Facts of earlier runs that no longer hold: {facts.Withdrawn.Count:N0}. "
                + $"If you have sent them, take them back: selmaint {AsTyped(["send", output.Withdrawn])}";
        }
    }

    /// <param name="answers">Gains what the user says meanwhile.</param>
    private Draft Ask(List<ExportFile> export, List<Answer> answers, KnownNames names, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                using var progress = new ProgressLine(terminal);
                var families = answers.Find(answer => answer.Setting == Model)?.Value;
                var options = new OnboardingOptions(DateTimeOffset.UtcNow, answers)
                {
                    Families = EnumOptions.Parse<LifetimeFamily>(FlagOf(Model), families),
                    Known = names,
                    CanAsk = terminal.Input is not null,
                    OnProgress = progress.ShowWhenDue,
                };
                return Draft.Of(export, options, cancellation);
            }
            catch (AmbiguityException open)
            {
                var given = new Prompts(terminal.Input ?? throw open.Refusal, terminal.Error).Ask(open);
                answers.AddRange(given.Except(answers).Any() ? given : throw open.Refusal);
            }
        }
    }

    private void Print(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            terminal.Out.WriteLine(line);
        }
    }

    private void Add<T>((string Setting, string HelpName, string Description) flag) =>
        command.Add(new Option<T>(FlagOf(flag.Setting)) { HelpName = flag.HelpName, Description = flag.Description });
}
