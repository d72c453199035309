using System.Globalization;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.LifeData;

/// <summary>Some of a file's units: names, and ranges such as <c>1-70</c> of the number that a name ends in.</summary>
public sealed partial class UnitSelection
{
    private readonly HashSet<string> names;
    private readonly List<(long First, long Last)> ranges;

    private UnitSelection(string[] items)
    {
        names = new HashSet<string>(items, StringComparer.OrdinalIgnoreCase);
        ranges =
        [
            .. items
                .Select(item => Range().Match(item))
                .Where(match => match.Success)
                .Select(match => (Number(match.Groups[1]), Number(match.Groups[match.Groups[2].Success ? 2 : 1]))),
        ];
    }

    public static UnitSelection All { get; } = new([]);

    internal bool IsAll => names.Count == 0;

    public static UnitSelection Parse(string? list) => new(NameList.Split(list));

    public bool Contains(string unit)
    {
        if (IsAll || names.Contains(unit))
        {
            return true;
        }

        var found = LastNumber().Match(unit);
        if (!found.Success)
        {
            return false;
        }

        var number = Number(found.Groups[1]);
        return ranges.Exists(range => number >= range.First && number <= range.Last);
    }

    public InputException NothingLeft() =>
        IsAll
            ? new InputException("input", "holds no data")
            : new InputException("--units", "matches none of the units in the file");

    private static long Number(Group digits) => long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([0-9]{1,18})(?:\s*(?:-|–|\.\.)\s*([0-9]{1,18}))?$")]
    private static partial Regex Range();

    [GeneratedRegex(@"(?<![0-9])([0-9]{1,18})(?:\.0+)?$")]
    private static partial Regex LastNumber();
}
