using System.IO.Enumeration;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>
/// Picks rows by what a column says, whatever its letter case or spacing. A star stands for any text, and a backslash
/// makes the next character plain.
/// </summary>
internal sealed partial class OrderRule
{
    // Enough to show a column of order types whole, and little of one of free text.
    private const int ValuesShown = 20;

    private readonly Answer answer;
    private readonly string column;
    private readonly string[] patterns;
    private readonly HashSet<string> seen = [];
    private bool hasColumn;
    private bool hasMatched;

    private OrderRule(Answer answer, string column, string list)
    {
        this.answer = answer;
        this.column = column;

        // The matcher would take a question mark for any one character.
        patterns = Array.ConvertAll(Comma().Split(list), value => Spellings.KeyOf(value).Replace("?", @"\?"));
    }

    public static string Text(string column, IEnumerable<string> values) =>
        $"{column}={string.Join(',', values.Select(value => Special().Replace(value, @"\$0")))}";

    public static List<OrderRule> Parse(IEnumerable<Answer> answers) =>
        [
            .. from answer in answers
            where answer.Value != Answer.None
            select answer.Value.Split('=', 2) is [{ Length: > 0 } column, var list]
                ? new OrderRule(answer, column, list)
                : throw new InputException(
                    answer.Flag,
                    $"must be Column=value,value, but is {Names.Quote(answer.Value)}"
                ),
        ];

    public int? ColumnIn(TableReader table)
    {
        var found = table.Find(column);
        hasColumn |= found is not null;
        return found;
    }

    public bool Matches(string cell)
    {
        if (seen.Count < ValuesShown)
        {
            seen.Add(cell);
        }

        var key = Spellings.KeyOf(cell);
        var matches = Array.Exists(patterns, each => each == key || FileSystemName.MatchesSimpleExpression(each, key));
        hasMatched |= matches;
        return matches;
    }

    /// <summary>A mistyped rule would otherwise turn every failure into preventive work.</summary>
    public void CheckUsed()
    {
        if (!hasMatched && !answer.IsRemembered)
        {
            throw new InputException(
                answer.Flag,
                hasColumn
                    ? $"matches no row; {Names.Quote(column)} has {string.Join(", ", seen.Select(Names.Quote))}"
                    : $"no file of orders has a column {Names.Quote(column)}"
            );
        }
    }

    [GeneratedRegex(@"(?<=(?<!\\)(?:\\\\)*),")]
    private static partial Regex Comma();

    [GeneratedRegex(@"[\\,*]")]
    private static partial Regex Special();
}
