using System.CommandLine;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Input;
using SelMaint.Host.Api;
using SelMaint.Host.CommandLine;
using SelMaint.Tables.Assets;
using SelMaint.Tables.Facts;

namespace SelMaint.Host.Sending;

/// <summary>
/// <c>selmaint send</c>: checks everything that can be read twice, then registers designs and assets and posts the
/// facts.
/// </summary>
internal sealed class SendCommand
{
    private readonly Command command = new(
        "send",
        "Send facts to a server, and register designs and assets. Safe to run again."
    );
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Facts as JSON, JSON Lines, CSV, TSV or xlsx, plain or gzip; - for stdin.",
    };
    private readonly Terminal terminal;
    private readonly ServerFlags server;
    private readonly TableFlags tables;
    private readonly Option<string[]> designs;
    private readonly Option<string[]> assets;
    private readonly Dictionary<string, Option<string[]>> mapping;
    private readonly Option<bool> dryRun;
    private readonly Option<bool> print;
    private readonly Option<bool> json;

    private SendCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(files);
        server = new ServerFlags(command);
        designs = Add<string[]>("--design", "Register a design first.", "id=file");
        assets = Add<string[]>("--assets", "Register the assets in a JSON file or a table first.", "file");
        mapping = new()
        {
            ["map"] = Add<string[]>(
                "--map",
                "Read a field or a sensor from a column of another name, in facts and assets: meter=Hours.",
                "name=column"
            ),
            ["set"] = Add<string[]>(
                "--set",
                "Give the asset, kind, component, sensor or action where a table has no column for it.",
                "field=value"
            ),
            ["ignore"] = Add<string[]>("--ignore", "Leave a column out.", "column"),
        };
        tables = new TableFlags(command);
        dryRun = Add<bool>("--dry-run", "Check and summarise the files, and send nothing.");
        print = Add<bool>("--print", "Print the facts as read, as JSON Lines, and send nothing.");
        json = Add<bool>("--json", "Print the summary as JSON.");
        command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new SendCommand(terminal).command;

    private Option<T> Add<T>(string name, string description, string? helpName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = helpName };
        command.Add(option);
        return option;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var paths = parsed.GetValue(files) ?? [];
        CheckPaths(paths, hasOtherWork: parsed.GetValue(designs) is [_, ..] || parsed.GetValue(assets) is [_, ..]);
        var table = tables.Read(parsed);
        var columns = new AssetMapping(setting => parsed.GetValue(mapping[setting]) ?? [], table);
        using var transport = server.Transport(parsed, terminal);
        var client = new ApiClient(transport);
        var registrations = RegistrationFiles.Read(
            parsed.GetValue(designs) ?? [],
            parsed.GetValue(assets) ?? [],
            table,
            columns
        );
        terminal.Warn(columns.Warnings);
        var options = new FactReadOptions(DateTimeOffset.UtcNow) { Table = table, Columns = columns.ForFacts() };
        var factFiles = paths.Select(path => new FactFile(path, options, terminal)).ToList();
        var isPrinting = parsed.GetValue(print);
        var isDryRun = parsed.GetValue(print) || parsed.GetValue(dryRun);
        var summaries = isDryRun
            ? [.. factFiles.Select(file => file.Check(isPrinting ? terminal.WriteJsonLine : null, cancellation))]
            : await SendAsync(client, registrations, factFiles, cancellation);

        var report = new SendReport(isDryRun, registrations.DesignCount, registrations.AssetCount, summaries);
        var output = isPrinting ? new Terminal(terminal.Error, terminal.Error) : terminal;
        if (parsed.GetValue(json))
        {
            output.WriteJson(report);
        }
        else
        {
            report.WriteTo(output.Out);
        }

        return ExitCode.Done;
    }

    private static void CheckPaths(string[] paths, bool hasOtherWork)
    {
        if (paths.Length == 0 && !hasOtherWork)
        {
            throw new InputException(
                "FILE",
                "name a file of facts (- for standard input), or give --design or --assets"
            );
        }

        // The parser takes an option that it does not know for a file.
        if (
            Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is
            { } unknown
        )
        {
            throw new InputException(unknown, "is not an option; see selmaint send --help");
        }
    }

    private async Task<List<FileSummary>> SendAsync(
        ApiClient client,
        RegistrationFiles registrations,
        List<FactFile> factFiles,
        CancellationToken cancellation
    )
    {
        foreach (var file in factFiles.Where(file => file.CanBeReadTwice()))
        {
            file.Check(onFact: null, cancellation);
        }

        await registrations.SendAsync(client, terminal, cancellation);
        var summaries = new List<FileSummary>();
        using var poster = new FactPoster(client);
        try
        {
            foreach (var file in factFiles)
            {
                summaries.Add(await file.SendAsync(poster, cancellation));
            }
        }
        catch when (poster.Accepted > 0)
        {
            await terminal.Error.WriteLineAsync(
                $"Stopped after the server accepted {poster.Accepted:N0} facts. Sending them again does no harm."
            );
            throw;
        }

        return summaries;
    }
}
