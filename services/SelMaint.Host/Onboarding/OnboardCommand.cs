using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Fitting;
using SelMaint.Onboarding;
using SelMaint.Reliability.Fitting;
using SelMaint.Tables;
using SelMaint.Tables.LifeData;
using SelMaint.Tables.Values;

namespace SelMaint.Host.Onboarding;

/// <summary><c>selmaint onboard</c>: from a work-order export to files that <c>selmaint send</c> takes.</summary>
internal sealed class OnboardCommand
{
    private const string Rule = "Column=a,b";
    private const long MaxUnpackedBytes = 1L << 30;

    private readonly Command command = new("onboard", "Draft designs, assets and facts from a work-order export.");
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Work orders and any lists of failures, readings or assets, as CSV, TSV or xlsx.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Terminal terminal;
    private readonly Option<string> folder;
    private readonly Option<string[]> map;
    private readonly Option<string[]> failure;
    private readonly Option<string[]> repair;
    private readonly Option<string[]> skip;
    private readonly Option<string> model;
    private readonly Option<string> shape;
    private readonly TableFlags tables;
    private readonly Option<string> until;
    private readonly Option<string> url;

    private OnboardCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(files);
        folder = Add<string>(
            "--out",
            "folder",
            "Where to write. With no other flags, its last answers are used again."
        );
        folder.Required = true;
        map = Add<string[]>(
            "--map",
            "field=Column",
            "The column of asset, time, component, design, meter, cost or duration; or none."
        );
        failure = Add<string[]>("--failure", Rule, "The orders that followed a failure, or none.");
        repair = Add<string[]>("--repair", Rule, "The orders that mended a component without renewing it.");
        skip = Add<string[]>(
            "--skip",
            Rule,
            "The orders that changed nothing, such as inspections and cancelled ones."
        );
        model = Add<string>("--model", "a,b,…", "Choose only among these families of lifetime, as for fit.");
        shape = Add<string>(StatedShape.Option, "number", "The Weibull shape of components with too few failures.");
        tables = new TableFlags(command);
        until = Add<string>("--until", "date", "When the record ends. Default: its last date.");
        url = Add<string>("--url", "url", "Also send the result to this server, with any key in SELMAINT_API_KEY.");
        command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new OnboardCommand(terminal).command;

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new DraftFolder(parsed.GetRequiredValue(folder));
        var answers = AnswersIn(parsed);
        if (answers.Count == 0 && output.Saved?.Answers is [_, ..] saved)
        {
            answers = [.. saved];
            parsed = command.Parse([.. parsed.Tokens.Skip(1).Select(token => token.Value), .. saved]);
            await terminal.Error.WriteLineAsync($"Answers from the last run: {string.Join(' ', saved)}");
        }

        var draft = await Task.Run(() => DraftOf(parsed, cancellation), cancellation);
        var report = DraftText.Of(draft);
        terminal.Warn(output.Write(draft, report, answers));
        await terminal.Out.WriteLineAsync(report);
        var send = output.ArgumentsOfSend(draft);
        if (parsed.GetValue(url) is { } server)
        {
            return await Cli.RunAsync([.. send, "--url", server], terminal, cancellation);
        }

        var words = send.Select(word => word.Contains(' ') ? $"\"{word}\"" : word);
        await terminal.Out.WriteLineAsync($"Check what is assumed, and then: selmaint {string.Join(' ', words)}");
        return ExitCode.Done;
    }

    // The flags that describe the export's layout, and so hold for the next export too.
    private List<string> AnswersIn(ParseResult parsed) =>
        [
            .. from option in command.Options.Except([folder, until, url])
            from token in parsed.GetResult(option)?.Tokens ?? []
            from word in (string[])[option.Name, token.Value]
            select word,
        ];

    private Draft DraftOf(ParseResult parsed, CancellationToken cancellation)
    {
        using var progress = new ProgressLine(terminal);
        var table = tables.Read(parsed) with { MaxBytes = MaxUnpackedBytes };
        var options = new OnboardingOptions(DateTimeOffset.UtcNow)
        {
            Table = table,
            Map = parsed.GetValue(map) ?? [],
            Failure = parsed.GetValue(failure) ?? [],
            Repair = parsed.GetValue(repair) ?? [],
            Skip = parsed.GetValue(skip) ?? [],
            Until = UntilIn(parsed, table),
            Families = EnumOptions.Parse<LifetimeFamily>(model.Name, parsed.GetValue(model)),
            Shape = StatedShape.Parse(parsed.GetValue(shape)),
            OnProgress = ShowWhenDue,
        };
        var export = parsed.GetRequiredValue(files).Select(path => new ExportFile(path, () => InputFile.Open(path)));
        return Draft.Of([.. export], options, cancellation);

        void ShowWhenDue(string text)
        {
            if (progress.IsDue)
            {
                progress.Show(text);
            }
        }
    }

    private DateTimeOffset? UntilIn(ParseResult parsed, TableOptions table) =>
        parsed.GetValue(until) is not { } text ? null
        : new TimeText(table.InUtcByDefault()).Read(text, out var time) is { } fault
            ? throw new InputException(until.Name, fault)
        : time;

    private Option<T> Add<T>(string name, string helpName, string description)
    {
        var option = new Option<T>(name) { HelpName = helpName, Description = description };
        command.Add(option);
        return option;
    }
}
