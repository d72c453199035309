using System.Globalization;
using SelMaint.Contracts.Input;
using SelMaint.Onboarding.Words;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Layouts;

/// <summary>A column, and what its first cells look like.</summary>
internal sealed class Column
{
    // "Replace left seal" is a sentence, and "Main bearing" a name.
    private const double WordsOfASentence = 2.5;

    // Fewer different sentences than this are a list to choose from.
    private const int TextsOfAList = 12;
    private const int ExamplesShown = 3;

    private readonly List<string> cells;

    public Column(TableReader table, int position)
    {
        Position = position;
        Name = table.Columns[position];
        cells = [.. table.CellsAhead(position)];
        Values = [.. cells.Where(cell => cell != "").Distinct()];
        HoldsDates = table.HoldsDates(position);
        HoldsNumbers = !HoldsDates && table.HoldsNumbers(position);
    }

    public int Position { get; }

    public string Name { get; }

    public List<string> Values { get; }

    public bool HoldsDates { get; }

    public bool HoldsNumbers { get; }

    public bool HoldsWords => !HoldsDates && !HoldsNumbers && !HoldsTimesOfDay && Values.Count > 0;

    public bool HoldsTimesOfDay =>
        Values is [var first, ..] && first.Contains(':') && !HoldsDates && char.IsDigit(first[0]);

    public bool HoldsSentences => HoldsWords && Values.Count > TextsOfAList && IsWordy;

    /// <summary>Most of its values name a usual part, and none says what befell it.</summary>
    public bool HoldsNamesOfParts =>
        HoldsWords
        && !IsWordy
        && !Field.Text.Suggests(Name)
        && 2 * Values.Count(value => Array.Exists(Word.Split(value), Word.IsPart)) > Values.Count
        && !Values.Exists(value => Array.Exists(Word.Split(value), Word.TellsOfWork));

    public bool IsMostlyFilled => 2 * cells.Count(cell => cell != "") > cells.Count;

    public bool NeverRepeats => cells.Count > 1 && Values.Count == cells.Count;

    public string WithExamples =>
        $"{Names.Quote(Name)}, such as {string.Join(", ", Values.Take(ExamplesShown).Select(Names.Quote))}";

    private bool IsWordy => Values.Average(value => value.AsSpan().Count(' ') + 1) >= WordsOfASentence;

    public bool VariesWithin(Column assets) => CellsOfEach(assets).Any(own => own.Distinct().Skip(1).Any());

    /// <summary>As a meter's readings do, but for a few typos, whether the oldest or newest is first.</summary>
    public bool RunsOneWayWithin(Column assets)
    {
        const int LeastSteps = 10;
        const double Mostly = 0.9;
        var steps = CellsOfEach(assets)
            .Select(own => own.Select(Roughly).ToList())
            .SelectMany(own => own.Zip(own.Skip(1), (before, after) => after.CompareTo(before)))
            .Where(step => step != 0)
            .ToList();
        var rises = steps.Count(step => step > 0);
        return steps.Count >= LeastSteps && Math.Max(rises, steps.Count - rises) >= Mostly * steps.Count;

        static double Roughly(string cell) =>
            double.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out var number) ? number : 0;
    }

    private IEnumerable<IEnumerable<string>> CellsOfEach(Column assets) =>
        cells.Zip(assets.cells).Where(row => row.First != "").GroupBy(row => row.Second, row => row.First);
}
