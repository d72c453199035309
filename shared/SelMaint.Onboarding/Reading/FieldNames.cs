using System.Text.RegularExpressions;
using SelMaint.Tables.Layout;

namespace SelMaint.Onboarding.Reading;

internal enum Field
{
    Asset,
    Time,
    Component,
    Design,
    Meter,
    Cost,
    Duration,
}

/// <summary>What exports call each field. A bare "hours" is left out, since it may be a meter or a duration.</summary>
internal static partial class FieldNames
{
    /// <summary>Words that tell a header from the titles above it.</summary>
    public static readonly string[] Usual = ["asset", "equipment", "machine", "vehicle", "date", "component", "part"];

    public static string Name(this Field field) => field.ToString().ToLowerInvariant();

    public static bool Suggests(this Field field, string column)
    {
        var pattern = field switch
        {
            Field.Asset => Asset(),
            Field.Time => Time(),
            Field.Component => Component(),
            Field.Design => Design(),
            Field.Meter => Meter(),
            Field.Cost => Cost(),
            _ => Duration(),
        };
        return pattern.IsMatch(ColumnName.Key(column))
            || pattern.IsMatch(ColumnName.Key(ColumnName.Split(column).Name));
    }

    public static bool TellsOfFailures(string name) => Failure().IsMatch(ColumnName.Key(name));

    public static bool IsOrderType(string column) => OrderType().IsMatch(ColumnName.Key(column));

    public static string MeterUnitOf(string column) =>
        (ColumnName.Key(column), ColumnName.Split(column).Suffix.ToLowerInvariant()) switch
        {
            (var key, var suffix) when suffix is "h" or "hr" or "hrs" || key.Contains("hour") => "h",
            (_, "km") => "km",
            (var key, var suffix) when suffix is "mi" || key.Contains("miles") => "miles",
            (var key, _) when key.Contains("cycle") => "cycles",
            _ => "units",
        };

    public static double HoursPerUnitOf(string column) =>
        ColumnName.Split(column).Suffix.ToLowerInvariant() switch
        {
            "s" or "sec" or "secs" or "seconds" => 1 / 3600.0,
            "min" or "mins" or "minutes" => 1 / 60.0,
            "d" or "day" or "days" => 24,
            _ => 1,
        };

    [GeneratedRegex(
        "^(asset|equipment|equip|machine|unit|vehicle|truck|ship|vessel|aircraft|tail|turbine)"
            + "(id|no|nr|num|number|tag|code|name)?$"
    )]
    private static partial Regex Asset();

    [GeneratedRegex("(?<!up)date|^time(stamp)?$|^(completed|closed|finished|failed|read)(on|at)$|^act(ual)?finish$")]
    private static partial Regex Time();

    [GeneratedRegex("^(failed|replaced)?(component|comp|part|subsystem|assembly)(id|name|type|replaced)?$|^failure$")]
    private static partial Regex Component();

    [GeneratedRegex("^(design|model|(asset|equipment|machine|vehicle)(type|class|model))$")]
    private static partial Regex Design();

    [GeneratedRegex("^((hour)?meter(reading)?|odometer|mileage|(engine|running|run|operating|machine)hours)$")]
    private static partial Regex Meter();

    [GeneratedRegex("^(total|actual|order)?costs?(eur|usd|gbp)?$")]
    private static partial Regex Cost();

    [GeneratedRegex("^(duration|downtime|(labou?r|repair|work)(hours|time))(hours|hrs)?$")]
    private static partial Regex Duration();

    [GeneratedRegex("^(wo|work|order|workorder|job|event|maint|maintenance)?(type|kind|category)$|^event$|planned")]
    private static partial Regex OrderType();

    [GeneratedRegex("fail|breakdown")]
    private static partial Regex Failure();
}
