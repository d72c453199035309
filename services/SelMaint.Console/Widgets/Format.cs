using System.Globalization;
using System.Text.RegularExpressions;

namespace SelMaint.Console.Widgets;

/// <summary>Figures as people read them.</summary>
internal static partial class Format
{
    public const string Nothing = "–";

    private const int MostDecimals = 6;
    private const int SignificantDigits = 4;
    private const double Trillion = 1e12;

    /// <summary>With as many decimals as it takes to keep a share that is neither 0 nor 1 from looking so.</summary>
    public static string Share(double? share)
    {
        if (share is not { } value)
        {
            return Nothing;
        }

        var percent = 100 * value;
        var margin = 100 * Math.Min(value, 1 - value);
        var decimals = margin <= 0 ? 0 : Math.Max(1, 1 - (int)Math.Floor(Math.Log10(margin)));
        var text =
            decimals <= MostDecimals ? percent.ToString($"F{decimals}", CultureInfo.InvariantCulture)
            : value < 0.5 ? "<0.00001"
            : ">99.99999";
        return $"{text}\u00A0%";
    }

    /// <summary>The end of a sentence about a reliability.</summary>
    public static string Target(double? least) => least > 0 ? $"; the target is {Share(least)}" : "";

    /// <summary>To four significant digits, and all of those before the point.</summary>
    public static string Number(double? number) =>
        number switch
        {
            null => Nothing,
            0 => "0",
            { } value when Math.Abs(value) is < 1e-5 or >= Trillion => value.ToString(
                "0.###e0",
                CultureInfo.InvariantCulture
            ),
            { } value => value.ToString(
                "#,0."
                    + new string(
                        '#',
                        Math.Max(0, SignificantDigits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))))
                    ),
                CultureInfo.InvariantCulture
            ),
        };

    /// <summary>To the hundredth, unless that would hide digits of a small amount.</summary>
    public static string Money(double? amount, string? currency = null) =>
        amount is >= 0 and < Trillion and { } value && (value >= 1 || Math.Round(value, 2) == value)
            ? WithUnit(value.ToString("N2", CultureInfo.InvariantCulture), currency)
            : Amount(amount, currency);

    /// <summary>Of usage or of days. What is too large to mean anything is said in words.</summary>
    public static string Amount(double? amount, string? unit) =>
        amount switch
        {
            null => Nothing,
            >= Trillion => WithUnit("over a trillion", unit),
            _ => WithUnit(Number(amount), unit),
        };

    /// <summary>Of a hazard. A sample that somebody has vouched for can make it absurd either way.</summary>
    public static string Factor(double factor) =>
        factor switch
        {
            > 1e6 => "over a million",
            < 1e-5 => "next to 0",
            _ => Number(factor),
        };

    public static string WithUnit(string figure, string? unit) => unit is null ? figure : $"{figure}\u00A0{unit}";

    /// <summary>For a field or an axis, whose figures stand bare.</summary>
    public static string Label(string name, string? unit) => unit is null ? name : $"{name}, {unit}";

    /// <summary>The fleet dates a break's work from its mission's end, so its unit of time is the hour.</summary>
    public static string Hours(double? time) => time is null ? Nothing : $"{Number(time)}\u00A0h";

    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}");

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("d MMM yyyy, HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public static string ExactTime(DateTimeOffset time) =>
        time.UtcDateTime.ToString("d MMM yyyy, HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    public static string Day(DateTimeOffset time) =>
        time.UtcDateTime.ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Ago(DateTimeOffset time, DateTimeOffset now) =>
        (now - time) switch
        {
            { TotalMinutes: <= -1 } or { TotalDays: >= 30 } => Day(time),
            { TotalMinutes: < 1 } => "just now",
            { TotalHours: < 1 } span => $"{span.Minutes} min ago",
            { TotalDays: < 2 } span => $"{(int)span.TotalHours} h ago",
            var span => $"{span.Days} days ago",
        };

    /// <summary>One of the API's camelCase words, as the start of a sentence.</summary>
    public static string Words(object name) =>
        WordStart().Replace($"{name}", " ").ToLowerInvariant() switch
        {
            "sarhan apaloo" => "Sarhan–Apaloo",
            [var first, .. var rest] => char.ToUpperInvariant(first) + rest,
            _ => "",
        };

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();
}
