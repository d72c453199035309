using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Host.CommandLine;

namespace SelMaint.Host.Tests.Fitting;

/// <summary>One run of a command, in process.</summary>
internal sealed record CommandRun(int Code, string Output, string Error)
{
    /// <summary>The SVG that <c>--plot PLOT</c> wrote.</summary>
    public string? Plot { get; private init; }

    /// <summary>Runs a command on a file. In <paramref name="options"/>, PLOT stands for a file to draw in.</summary>
    public static async Task<CommandRun> OnFileAsync(string command, string path, string options = "")
    {
        var output = new StringWriter();
        var error = new StringWriter();
        var plot = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.svg");
        string[] arguments =
        [
            command,
            path,
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "PLOT" ? plot : word),
        ];
        var code = await Cli.RunAsync(arguments, new Terminal(output, error), TestContext.Current.CancellationToken);
        var run = new CommandRun(code, output.ToString(), error.ToString())
        {
            Plot = File.Exists(plot) ? await File.ReadAllTextAsync(plot) : null,
        };
        File.Delete(plot);
        return run;
    }

    /// <summary>Runs a command on a text, in which a slash between spaces ends a line.</summary>
    public static async Task<CommandRun> OnTextAsync(string command, string text, string options = "")
    {
        var path = Path.GetTempFileName();
        await File.WriteAllTextAsync(path, text.Replace(" / ", "\n"));
        var run = await OnFileAsync(command, path, options);
        File.Delete(path);
        return run;
    }

    public T Result<T>()
    {
        Assert.True(Code == 0, Error);
        return JsonSerializer.Deserialize<T>(Output, ContractJson.Options)!;
    }
}
