using System.Globalization;
using System.Text.RegularExpressions;

namespace SelMaint.Tables.LifeData;

/// <summary>Lists of names as typed after an option.</summary>
public static partial class NameList
{
    public static string[] Split(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Writes out each run such as <c>s1..s21</c>.</summary>
    public static string[] Expand(IEnumerable<string> names) => [.. names.SelectMany(Members)];

    private static IEnumerable<string> Members(string name)
    {
        if (Run().Match(name) is not { Success: true, Groups: [_, var stem, var from, var to] })
        {
            return [name];
        }

        var first = int.Parse(from.Value, CultureInfo.InvariantCulture);
        var last = int.Parse(to.Value, CultureInfo.InvariantCulture);
        return last < first
            ? [name]
            : Enumerable
                .Range(first, last - first + 1)
                .Select(number => stem.Value + number.ToString($"D{from.Length}", CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^(.*?)([0-9]{1,3})\.\.\1([0-9]{1,3})$")]
    private static partial Regex Run();
}
