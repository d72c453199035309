using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Tests.Fitting;

namespace SelMaint.Host.Tests.Onboarding;

/// <summary>A folder with an export's files, and the draft that is made of them.</summary>
internal sealed class ExportFolder : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("selmaint-").FullName;
    private readonly SortedSet<string> files = [];

    public void Dispose() => Directory.Delete(root, recursive: true);

    /// <summary>What somebody at a terminal types, line by line. Null if nobody is there.</summary>
    public string? Typed { get; set; }

    /// <summary>A slash between spaces ends a line.</summary>
    public void Save(string name, params IEnumerable<string> lines)
    {
        var path = Path.Combine(root, name);
        File.WriteAllLines(path, lines.Select(line => line.Replace(" / ", "\n")));
        files.Add(path);
    }

    public void Save(string name, byte[] content)
    {
        File.WriteAllBytes(Path.Combine(root, name), content);
        files.Add(Path.Combine(root, name));
    }

    /// <summary>Deletes the files so far, as when the next export comes alone.</summary>
    public void NextMonth()
    {
        files.ToList().ForEach(File.Delete);
        files.Clear();
    }

    /// <summary>Each as asset, day and component.</summary>
    public List<string> Events(string kind, string table = "facts.csv") =>
        [
            .. from line in File.ReadLines(Drafted(table))
            let cells = line.Split(',')
            where cells[2] == kind
            select $"{cells[0]} {cells[1][5..10]} {cells[4]}",
        ];

    public string Drafted(string name) => Path.Combine(root, "draft", name);

    public Problem Design(string id = "fleet") => Problem.Parse(File.ReadAllBytes(Drafted($"designs/{id}.json")));

    public Task<CommandRun> TryAsync(params string[] flags) =>
        RunAsync(["onboard", .. files, "--out", Drafted(""), .. flags]);

    /// <summary>Also checks that <c>send</c> takes what was written, and that each design has a plan.</summary>
    public async Task<CommandRun> OnboardAsync(params string[] flags)
    {
        var run = await TryAsync(flags);
        Assert.True(run.Code == 0, run.Error);
        var designs = Directory.GetFiles(Drafted("designs"), "*.json");
        string[] named = [.. designs.Select(path => $"--design={Path.GetFileNameWithoutExtension(path)}={path}")];
        string[] send = ["send", Drafted("facts.csv"), "--assets", Drafted("assets.csv"), "--dry-run", .. named];
        foreach (var command in designs.Select(path => new[] { "plan", path }).Append(send))
        {
            var checking = await RunAsync(command);
            Assert.True(checking.Code == 0, checking.Error + checking.Output);
        }

        return run;
    }

    private async Task<CommandRun> RunAsync(string[] arguments)
    {
        var output = new StringWriter();
        var error = new StringWriter();
        var terminal = new Terminal(output, error) { Input = Typed is null ? null : new StringReader(Typed) };
        var code = await Cli.RunAsync(arguments, terminal, TestContext.Current.CancellationToken);
        return new CommandRun(code, output.ToString(), error.ToString());
    }
}
