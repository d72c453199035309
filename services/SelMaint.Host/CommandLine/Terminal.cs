using System.Text;
using System.Text.Json;
using SelMaint.Contracts;
using Spectre.Console;

namespace SelMaint.Host.CommandLine;

/// <summary>Where a command writes: results to <see cref="Out"/>, everything else to <see cref="Error"/>.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int WidthWhenRedirected = 160;

    private IAnsiConsole? results;
    private IAnsiConsole? status;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Null unless somebody is there to answer.</summary>
    public TextReader? Input { get; init; }

    /// <summary>Renders tables to <see cref="Out"/>. Users' text must be escaped before it goes into markup.</summary>
    public IAnsiConsole Results => results ??= ConsoleOver(output);

    /// <summary>Renders progress to <see cref="Error"/>.</summary>
    public IAnsiConsole Status => status ??= ConsoleOver(error);

    public static Terminal OfThisProcess()
    {
        System.Console.OutputEncoding = new UTF8Encoding(false);
        if (System.Console.IsOutputRedirected)
        {
            // The console's own writer makes a system call for every 256 characters, and a result may have millions.
            System.Console.SetOut(
                new StreamWriter(System.Console.OpenStandardOutput(), bufferSize: 1 << 14) { AutoFlush = true }
            );
        }

        return new Terminal(System.Console.Out, System.Console.Error)
        {
            Input = System.Console.IsInputRedirected || System.Console.IsErrorRedirected ? null : System.Console.In,
        };
    }

    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            error.WriteLine($"warning: {warning}");
        }
    }

    public void WriteJson<T>(T value) => output.WriteLine(JsonSerializer.Serialize(value, ContractJson.Indented));

    public void WriteJsonLine<T>(T value) => output.WriteLine(JsonSerializer.Serialize(value, ContractJson.Options));

    private static IAnsiConsole ConsoleOver(TextWriter writer)
    {
        var target = new AnsiConsoleOutput(writer);
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = target,
                Ansi = target.IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
                Interactive = target.IsTerminal ? InteractionSupport.Detect : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        if (!target.IsTerminal)
        {
            console.Profile.Width = WidthWhenRedirected;
        }

        return console;
    }
}
