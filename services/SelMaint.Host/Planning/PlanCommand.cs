using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;

namespace SelMaint.Host.Planning;

/// <summary><c>selmaint plan</c>: the best plan for one problem, or for each line of a file of them.</summary>
internal sealed class PlanCommand
{
    private readonly Command command = new("plan", "Find the best maintenance plan for one system at one break.");
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A problem as JSON; - for stdin. A .jsonl file gives a JSON result for each line.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the whole result as JSON." };
    private readonly Option<string[]> compare = new("--compare")
    {
        HelpName = "FILE",
        Description = "Other versions of the problem. Show what the plan gives under each, and the best it could buy.",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly TimeLimitOption timeLimit = new(
        "After this long on a problem, give the best plan so far and its gap."
    );
    private readonly Terminal terminal;

    private PlanCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
        Array.ForEach<Option>([json, compare, timeLimit], command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new PlanCommand(terminal).command;

    public static int ExitCodeOf(PlanResult result) =>
        result.Status is PlanStatus.Infeasible or PlanStatus.Unknown ? ExitCode.NoPlan : ExitCode.Done;

    private static IEnumerable<(int Number, ReadOnlyMemory<byte> Text)> Lines(ReadOnlyMemory<byte> text)
    {
        for (var number = 1; !text.IsEmpty; number++)
        {
            var lineBreak = text.Span.IndexOfAny("\r\n"u8);
            var end = lineBreak >= 0 ? lineBreak : text.Length;
            if (text.Span[..end].ContainsAnyExcept(" \t"u8))
            {
                yield return (number, text[..end]);
            }

            text = text[Math.Min(text.Length, end + (text.Span[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }
    }

    // A byte that is not UTF-8 spoils only its own line.
    private static ReadOnlyMemory<byte> Narrowed(ReadOnlyMemory<byte> bytes) =>
        bytes.Span[..Math.Min(4, bytes.Length)].ContainsAny((byte)0, (byte)0xFF) ? JsonText.ToUtf8(bytes)
        : bytes.Span.StartsWith("\uFEFF"u8) ? bytes[3..]
        : bytes;

    private static Problem ReadVersion(string path, Problem problem) => InputFile.Parse(path, bytes =>
        {
            var version = Problem.Parse(bytes);
            PlanComparison.CheckVersion(problem, version);
            return version;
        });

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(file);
        var options = timeLimit.Read(parsed);
        var others = parsed.GetValue(compare) ?? [];
        if (Path.GetExtension(path).ToUpperInvariant() is ".JSONL" or ".NDJSON")
        {
            return others.Length == 0
                ? SolveEach(path, options, cancellation)
                : throw new InputException(compare.Name, "needs a single problem, not a file of many");
        }

        var problem = InputFile.Parse(path, Problem.Parse);
        var versions = Array.ConvertAll(others, other => (Path: other, Problem: ReadVersion(other, problem)));
        var result = SolveProgress.For(
            terminal,
            options,
            () => BreakPlanner.Solve(problem, options, cancellation),
            isLearning: () => !LookAhead.IsLearned(problem)
        );
        var compared = result.Cost is null ? [] : Array.ConvertAll(versions, Compared);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson<object>(compared.Length == 0 ? result : new ComparedPlan(result, compared));
        }
        else
        {
            new PlanText(terminal, problem).Write(result);
            if (compared.Length > 0)
            {
                ComparisonText.Write(terminal, problem, result, compared);
            }
        }

        return ExitCodeOf(result);

        VersionResult Compared((string Path, Problem Problem) version)
        {
            try
            {
                var under = PlanComparison.Under(problem, result, version.Problem, options, cancellation);
                return under with { Name = version.Path };
            }
            catch (InputException error)
            {
                throw error.Within(version.Path);
            }
        }
    }

    private int SolveEach(string path, SolveOptions options, CancellationToken cancellation)
    {
        var exitCode = ExitCode.Done;
        var count = 0;
        foreach (var (number, line) in Lines(InputFile.Parse(path, Narrowed)))
        {
            count++;
            try
            {
                terminal.WriteJsonLine(BreakPlanner.Solve(Problem.Parse(line), options, cancellation));
            }
            catch (Exception failure) when (failure is InputException or InvalidOperationException)
            {
                // A syntax error is placed within the line's own text, which is always its line 1.
                InputError[] errors =
                [
                    .. ((failure as InputException)?.Errors ?? [new("$", failure.Message)]).Select(error =>
                        error with
                        {
                            Place = error.Place.StartsWith("line 1", StringComparison.Ordinal)
                                ? $"line {number}{error.Place[6..]}"
                                : $"line {number}, {error.Place}",
                        }
                    ),
                ];
                Array.ForEach(errors, error => terminal.Error.WriteLine($"error: {path}, {error}"));
                terminal.WriteJsonLine(new FailedLine("error", errors));
                exitCode =
                    failure is InputException && exitCode != ExitCode.Failure ? ExitCode.BadInput : ExitCode.Failure;
            }
        }

        return count > 0 ? exitCode : throw new InputException(path, "holds no problem");
    }

    private sealed record FailedLine(string Status, InputError[] Errors);

    private sealed record ComparedPlan : PlanResult
    {
        [SetsRequiredMembers]
        public ComparedPlan(PlanResult plan, VersionResult[] versions)
            : base(plan) => Versions = versions;

        [JsonPropertyOrder(1)]
        public VersionResult[] Versions { get; }
    }
}
