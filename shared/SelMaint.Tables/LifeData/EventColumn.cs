using System.Collections.Frozen;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.LifeData;

internal enum RowEvent
{
    Survived,
    Failed,
    FailedBefore,
    FailedBetween,
}

/// <summary>
/// Reads what happened in a row: 1 and 0, F and S, or words. In a column named "censored", 1 and yes are survivals.
/// </summary>
internal sealed class EventColumn(TableReader table, int column, IReadOnlyList<string> failedValues)
{
    public static readonly string[] SurvivalFlagNames =
    [
        "censored",
        "is censored",
        "right censored",
        "suspended",
        "suspension",
        "survived",
    ];

    /// <summary>Under these names some tools write 1 for a failure and others for a survival.</summary>
    public static readonly string[] UnclearFlagNames = ["censor", "cens", "censoring"];

    private static readonly FrozenDictionary<string, RowEvent> Words = new (RowEvent Meaning, string Words)[]
    {
        (
            RowEvent.Failed,
            "f fail fails failed failure event exact observed uncensored complete dead died death broken "
                + "breakdown fault "
                + "cm corrective"
        ),
        (
            RowEvent.Survived,
            "s c r rc suspended suspension suspend susp censored censor right rightcensored running working survived "
                + "survivor surviving alive ok operating operational inservice active end stillrunning "
                + "notfailed nofailure"
        ),
        (RowEvent.FailedBefore, "l lc left leftcensored"),
        (RowEvent.FailedBetween, "i ic interval intervalcensored"),
    }
        .SelectMany(group => group.Words.Split(' '), (group, word) => KeyValuePair.Create(word, group.Meaning))
        .ToFrozenDictionary();

    private readonly bool flagsSurvival = SurvivalFlagNames
        .Select(ColumnName.Key)
        .Contains(ColumnName.Key(ColumnName.Split(table.Columns[column]).Name));
    private readonly bool isUnclear = UnclearFlagNames.Contains(ColumnName.Key(table.Columns[column]));
    private readonly Dictionary<string, RowEvent?> meanings = [];

    public static bool IsEvent(string text) => Flag(text) is not null || Words.ContainsKey(ColumnName.Key(text));

    /// <summary>Whether it is a word such as running or suspended, rather than a code.</summary>
    public static bool IsEnd(string text) =>
        Words.TryGetValue(ColumnName.Key(text), out var meaning) && meaning == RowEvent.Survived && text.Length > 1;

    public static double? Number(string text) =>
        NumberText.TryRead(text, '.', out var number) || NumberText.TryRead(text, ',', out number) ? number : null;

    public RowEvent Read() => TryRead() ?? throw Unknown();

    public RowEvent? TryRead()
    {
        var text = table.Text(column);
        return meanings.TryGetValue(text, out var known) ? known : meanings[text] = Interpret(text);
    }

    public InputException Unknown(string otherRemedy = "") =>
        table.Error(
            column,
            table.Text(column) switch
            {
                "" => "is empty, but must say whether the component failed; to count empty cells as survivals, "
                    + "name the failures with --failed VALUE",
                var text when isUnclear && Flag(text) is not null =>
                    "under this name 1 could be a failure or a survival; say which with --failed 1 or --failed 0",
                var text =>
                    $"must be 1 or 0, F or S, or a word such as failed or suspended, but is {Names.Quote(text)}; "
                        + $"name the values that are failures with --failed VALUE,…{otherRemedy}",
            }
        );

    private static bool? Flag(string text) =>
        Number(text) switch
        {
            1 => true,
            0 => false,
            _ => text.ToUpperInvariant() switch
            {
                "TRUE" or "YES" or "Y" => true,
                "FALSE" or "NO" or "N" => false,
                _ => null,
            },
        };

    private RowEvent? Interpret(string text)
    {
        if (failedValues.Count > 0)
        {
            var isFailure = failedValues.Any(value =>
                value.Equals(text, StringComparison.OrdinalIgnoreCase)
                || (Number(value) is { } number && number == Number(text))
            );
            return isFailure ? RowEvent.Failed : RowEvent.Survived;
        }

        // Under "censored", F is short for false and means a failure all the same.
        if ((Flag(text) ?? (text is "T" or "t" ? true : null)) is { } flag)
        {
            return isUnclear ? null
                : flag != flagsSurvival ? RowEvent.Failed
                : RowEvent.Survived;
        }

        return Words.TryGetValue(ColumnName.Key(text), out var meaning) ? meaning : null;
    }
}
