using System.Text.RegularExpressions;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Files;

/// <summary>
/// How a text divides into cells, found from its first lines. The separator is the one that stands in the longest run
/// of lines and divides them most evenly: a title breaks that run for nobody, but the header breaks it for decimal
/// commas.
/// </summary>
/// <param name="IsDeclared">The first line is Excel's <c>sep=;</c>.</param>
/// <param name="HasQuoting">False where quotes stand only inside cells, as inch marks do.</param>
internal sealed partial record Dialect(char Separator, bool IsDeclared, bool HasQuoting)
{
    /// <summary>Any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>The table has one column.</summary>
    public const char None = '\0';

    // Enough that the data outvote any title and export details above them.
    private const int LinesLookedAt = 100;

    // In order of preference: the earlier ones seldom stand in a text by chance.
    private const string Candidates = "\t;|,";

    public static Dialect Detect(string start, bool isWhole, int? columnCount)
    {
        var hasQuoting = !start.Contains('"') || OpeningQuote().IsMatch(start);
        if (Declaration().Match(start) is { Success: true } declaration)
        {
            return new Dialect(declaration.Groups[1].Value[0], IsDeclared: true, hasQuoting);
        }

        var lines = (hasQuoting ? QuotedCell().Replace(start, "q") : start).Split(
            ['\r', '\n'],
            LinesLookedAt + 1,
            StringSplitOptions.RemoveEmptyEntries
        );
        var isLastCut = lines.Length > LinesLookedAt || (!isWhole && lines.Length > 1);
        string[] filled =
        [
            .. lines
                .SkipLast(isLastCut ? 1 : 0)
                .Where(line => !Row.Trim(line).IsEmpty && !line.StartsWith("```", StringComparison.Ordinal)),
        ];
        return new Dialect(
            columnCount == 1 || filled.Length == 0 ? None : SeparatorOf(filled, columnCount is null),
            IsDeclared: false,
            hasQuoting
        );
    }

    private static char SeparatorOf(string[] lines, bool hasHeader)
    {
        var (separator, score) = Candidates
            .Select(candidate => (candidate, score: Score(lines, candidate)))
            .MaxBy(pair => pair.score);
        if (score == 0)
        {
            return IsBlankSeparated(lines) ? Blanks : None;
        }

        return separator == ',' && hasHeader && IsOneColumnOfNumbers(lines) ? None : separator;
    }

    private static int Score(string[] lines, char separator)
    {
        int[] counts = [.. lines.Select(line => line.AsSpan().Count(separator))];
        var longest = 0;
        var linesAfter = 0;
        var run = 0;
        for (var line = 0; line < counts.Length; line++)
        {
            run = counts[line] > 0 ? run + 1 : 0;
            if (run > 0 && run >= longest)
            {
                longest = run;
                linesAfter = counts.Skip(line + 1).Count(count => count == 0);
            }
        }

        // A separator that most later lines lack is punctuation in a title.
        return longest <= linesAfter || longest == 0
            ? 0
            : longest + counts.Where(count => count > 0).CountBy(count => count).Max(same => same.Value);
    }

    // Under a header that has no comma, the comma in 12,5 is part of the number.
    private static bool IsOneColumnOfNumbers(string[] lines)
    {
        var header = Array.FindLastIndex(lines, line => !NumberText.IsNumber(Row.Trim(line)));
        return header >= 0 && !lines[header].Contains(',') && lines.Skip(header + 1).Any(line => line.Contains(','));
    }

    private static bool IsBlankSeparated(string[] lines)
    {
        var rows = lines
            .Skip(lines.Length / 2)
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        return 2 * rows.Count(cells => cells.Length > 1 && cells.Any(cell => NumberText.IsNumber(cell))) > rows.Count;
    }

    [GeneratedRegex("""^\uFEFF?"?sep=([\t -!$-~])"?[\t;,]*[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("""(?<![^\s;|,=\uFEFF])" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OpeningQuote();

    [GeneratedRegex("""(?<![^\s;|,=\uFEFF]) (?>"[^"]*")+""", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex QuotedCell();
}
