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
/// Reads what happened in a row: 1 and 0, F and S, marks, words or failure modes. The column's name says which way
/// round flags go: under "censored" or "running", 1 and yes are survivals.
/// </summary>
internal sealed class EventColumn
{
    private const int ValuesNamed = 6;

    private readonly TableReader table;
    private readonly LifeDataOptions options;
    private readonly ColumnSample sample;
    private readonly FlagSense sense;
    private readonly bool isOfLives;
    private readonly bool holdsModes;
    private readonly bool isTrueOrFalse;
    private readonly OrderedDictionary<string, RowEvent?> meanings = [];

    public EventColumn(TableReader table, int column, LifeDataOptions options, bool isOfLives = false)
    {
        this.table = table;
        this.options = options;
        this.isOfLives = isOfLives;
        sample = new ColumnSample(table, column);
        sense =
            ColumnName.Key(sample.Name) == "c" && table.Find("x") is not null
                ? FlagSense.Survival // The xcn layout of SurPyval.
                : ColumnWords.SenseOf(sample.Name);
        holdsModes = isOfLives && HoldsModes(sample);
        isTrueOrFalse = sample.Values.Contains("T", StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Whether the user said which values are which.</summary>
    public bool IsStated => options.FailedValues.Count + options.SurvivedValues.Count > 0;

    /// <summary>Whether it is a word such as running or suspended, rather than a code.</summary>
    public static bool IsEnd(string text) => OutcomeWords.Of(text) == RowEvent.Survived && text.Length > 1;

    /// <summary>Whether the column names how each component failed, and has a blank or a word for survivors.</summary>
    public static bool HoldsModes(ColumnSample sample) =>
        ColumnWords.OfFailureMode(sample.Name)
        || (ColumnName.Key(sample.Name) is "mode" or "cause" && sample.Values.Exists(IsEnd));

    public static double? Number(string text) =>
        NumberText.TryRead(text, '.', out var number) || NumberText.TryRead(text, ',', out number) ? number : null;

    public RowEvent Read() => TryRead() ?? throw Unknown();

    public RowEvent? TryRead()
    {
        var text = table.Text(sample.Column);
        return meanings.TryGetValue(text, out var known) ? known : meanings[text] = Interpret(text);
    }

    /// <summary>What each row ahead would be read as.</summary>
    public List<RowEvent?> Ahead()
    {
        var known = sample.Cells.Distinct().ToDictionary(cell => cell, Interpret);
        return sample.Cells.ConvertAll(cell => known[cell]);
    }

    /// <summary>The values that were read with this meaning, as in <c>"S", empty</c>.</summary>
    public string ValuesOf(Func<RowEvent?, bool> isMeant)
    {
        var values = meanings.Where(each => isMeant(each.Value)).Select(each => each.Key).ToList();
        return string.Join(", ", values.Take(ValuesNamed).Select(text => text == "" ? "empty" : Names.Quote(text)))
            + (values.Count > ValuesNamed ? ", …" : "");
    }

    /// <summary>Names each stated value that no row had, since a slip in one turns failures into survivals.</summary>
    public IEnumerable<string> Warnings() =>
        from value in options.FailedValues.Concat(options.SurvivedValues)
        where !meanings.Keys.Any(text => Matches(value, text))
        select $"No row has {Names.Quote(value)} in the column {Names.Quote(sample.Name)}, "
            + $"which holds {ValuesOf(_ => true)}.";

    public InputException Unknown(string otherRemedy = "") =>
        table.Error(
            sample.Column,
            table.Text(sample.Column) switch
            {
                var text when IsStated => $"is {Names.Quote(text)}, which neither --failed nor --survived names",
                "" => "is empty, but must say whether the component failed; to count empty cells as survivals, "
                    + "name the failures with --failed VALUE; as failures, the survivals with --survived VALUE",
                var text when sense == FlagSense.Unclear && OutcomeWords.Flag(text) is not null =>
                    "under this name 1 could be a failure or a survival; say which with --failed 1 or --failed 0",
                var text =>
                    $"must be 1 or 0, F or S, or a word such as failed or suspended, but is {Names.Quote(text)}; "
                        + $"name the values that are failures with --failed VALUE,…{otherRemedy}",
            }
        );

    private static bool Matches(string value, string text) =>
        value.Equals(text, StringComparison.OrdinalIgnoreCase)
        || (Number(value) is { } number && number == Number(text));

    private RowEvent? Interpret(string text)
    {
        if (IsStated)
        {
            return AsStated(text);
        }

        if (holdsModes)
        {
            return AsMode(text);
        }

        // Any F above this late T was read as a failure, and may have meant false.
        if (!isTrueOrFalse && text is "T" or "t" && meanings.Keys.Any(earlier => earlier is "F" or "f"))
        {
            return null;
        }

        var isFalse = isTrueOrFalse && text is "F" or "f";
        if ((isFalse ? false : OutcomeWords.Flag(text) ?? AsMark(text)) is { } flag)
        {
            return sense == FlagSense.Unclear ? null
                : flag != (sense == FlagSense.Survival) ? RowEvent.Failed
                : RowEvent.Survived;
        }

        return isOfLives ? OutcomeWords.OfLife(text) : OutcomeWords.Of(text);
    }

    private RowEvent? AsStated(string text) =>
        options.FailedValues.Any(value => Matches(value, text)) ? RowEvent.Failed
        : options.SurvivedValues.Count == 0 || options.SurvivedValues.Any(value => Matches(value, text))
            ? RowEvent.Survived
        : options.FailedValues.Count == 0 ? RowEvent.Failed
        : null;

    // Only where the name says what a mark stands for, and no cell says the opposite, is a blank cell a "no".
    private bool? AsMark(string text) =>
        isOfLives
        && sense is FlagSense.Failure or FlagSense.Survival
        && sample.Values is [var mark]
        && (OutcomeWords.IsMark(mark) || OutcomeWords.Flag(mark) == true)
        && (text == "" || Matches(mark, text))
            ? text != ""
            : null;

    private RowEvent? AsMode(string text)
    {
        if (text is "" or "-" or "0" || ColumnName.Key(text) == "none")
        {
            // Where survivors have a word of their own, a blank may be a failure of unknown mode.
            return text == "" && sample.Values.Exists(IsEnd) ? null : RowEvent.Survived;
        }

        // C may be a mode or "censored", and NA a survivor or a mode that nobody noted.
        return OutcomeWords.OfLife(text) switch
        {
            RowEvent.Survived => text.Length > 1 && ColumnName.Key(text) != "right" ? RowEvent.Survived : null,
            null when NumberText.IsMissing(text) || OutcomeWords.HintsAtSurvival(text) => null,
            _ => RowEvent.Failed,
        };
    }
}
