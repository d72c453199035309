using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;

namespace SelMaint.Release.Tests.Manual;

/// <summary>
/// A fenced block. Its <paramref name="Mark"/> is what follows the language; docs/testing.md lists them.
/// </summary>
internal sealed record Example(string Place, string Language, string Mark, string Text)
{
    public bool IsRun => Language == "sh" && !Mark.StartsWith("not-run: ", StringComparison.Ordinal);

    /// <summary>Requires each of this block's lines in the output, in order, however they are spaced.</summary>
    public void AssertShownIn(string output)
    {
        var printed = new Queue<string>(LinesOf(output));
        foreach (var line in LinesOf(Text).Where(line => line != "…"))
        {
            while (printed.TryPeek(out var next) && next != line)
            {
                printed.Dequeue();
            }

            Assert.True(printed.TryDequeue(out _), $"{Place} shows \"{line}\", but the output is:\n{output}");
        }
    }

    private static IEnumerable<string> LinesOf(string text) =>
        text.Split('\n')
            .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
            .Where(line => line != "");
}

/// <summary>One of the project's Markdown files.</summary>
internal sealed class ManualPage(string name)
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    public static IReadOnlyList<string> Names { get; } =
    [
        "README.md",
        .. from folder in (string[])["docs", "examples", "schemas"]
        from path in Directory
            .GetFiles(Repository.PathOf(folder), "*.md", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
        select Path.GetRelativePath(Repository.PathOf(""), path),
    ];

    public MarkdownDocument Document { get; } = Markdown.Parse(File.ReadAllText(Repository.PathOf(name)), Pipeline);

    public List<Example> Examples =>
        [
            .. Document
                .Descendants<FencedCodeBlock>()
                .Select(block => new Example(
                    $"{name}:{block.Line + 1}",
                    block.Info ?? "",
                    block.Arguments ?? "",
                    block.Lines.ToString()
                )),
        ];
}
