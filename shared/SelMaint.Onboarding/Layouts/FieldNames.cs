using System.Text.RegularExpressions;
using SelMaint.Tables.Layout;

namespace SelMaint.Onboarding.Layouts;

internal enum Field
{
    Asset,
    Time,
    Component,
    Design,
    Meter,
    Cost,
    Duration,

    /// <summary>The kind of order.</summary>
    Type,

    /// <summary>Free text, in which a component may be named.</summary>
    Text,
}

/// <summary>What exports call each field. A bare "hours" is left out, since it may be a meter or a duration.</summary>
internal static partial class FieldNames
{
    /// <summary>Words that tell a header from the titles above it.</summary>
    public static readonly string[] Usual = ["asset", "equipment", "machine", "vehicle", "date", "component", "part"];

    private const string Assets =
        "asset|equipment|equip|eqpt|machine|vehicle|truck|ship|vessel|aircraft|tail|turbine|anlage|maschine|fahrzeug"
        + "|equipo|activo|équipement|equipement";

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
            Field.Duration => Duration(),
            Field.Type => OrderType(),
            _ => Text(),
        };
        return pattern.IsMatch(ColumnName.Key(column))
            || pattern.IsMatch(ColumnName.Key(ColumnName.Split(column).Name));
    }

    /// <summary>For a database's names, such as EQ_EQUIP_NO.</summary>
    public static bool HintsAtAssets(string column) => AssetHint().IsMatch(ColumnName.Key(column));

    /// <summary>Of several dates of an order, the one at which the component was new again.</summary>
    public static bool HintsAtCompletion(string column) => Completion().IsMatch(ColumnName.Key(column));

    public static bool TellsOfFailures(string name) => Failure().IsMatch(ColumnName.Key(name));

    public static string MeterUnitOf(string column) =>
        (ColumnName.Key(column), ColumnName.Split(column).Suffix.ToLowerInvariant()) switch
        {
            (var key, var suffix) when suffix is "h" or "hr" or "hrs" || key.Contains("hour") => "h",
            ("km" or "kilometerstand", _) or (_, "km") => "km",
            (var key, var suffix) when suffix is "mi" || key.Contains("miles") => "miles",
            (var key, _) when key.Contains("cycle") => "cycles",
            _ => "units",
        };

    public static double HoursPerUnitOf(string column) =>
        UnitOfTime().Match(ColumnName.Key(column)).Groups["unit"].Value switch
        {
            ['s', ..] => 1 / 3600.0,
            ['m', ..] => 1 / 60.0,
            ['d', ..] => 24,
            _ => 1,
        };

    /// <returns>Such as EUR, from <c>Cost (EUR)</c> or <c>cost_eur</c>.</returns>
    public static string? CurrencyOf(string column) =>
        Currency().Match(column) is { Success: true } found ? found.Groups["name"].Value.ToUpperInvariant() : null;

    [GeneratedRegex($"^({Assets}|unit)(id|no|nr|num|number|tag|code|name)?$")]
    private static partial Regex Asset();

    [GeneratedRegex($"({Assets})(id|no|nr|num|number|tag|code)$|^(functional|func)loc(ation)?$")]
    private static partial Regex AssetHint();

    [GeneratedRegex(
        "(?<!up)date|datum|fecha|^time(stamp)?$|^(completed|closed|finished|failed|read)(on|at)$|^act(ual)?finish$"
    )]
    private static partial Regex Time();

    [GeneratedRegex("complet|finish|^(actual)?end|done|closed")]
    private static partial Regex Completion();

    [GeneratedRegex(
        "^(failed|replaced)?(component|comp|part|subsystem|assembly)(id|name|type|desc|replaced)?$"
            + "|^(failure|bauteil|komponente|componente|composant)$"
    )]
    private static partial Regex Component();

    [GeneratedRegex("^(design|modell?|(asset|equipment|machine|vehicle)(type|class|model))$")]
    private static partial Regex Design();

    [GeneratedRegex(
        "^((hour)?meter1?(reading)?|odo(meter)?(reading)?|mileage|smu|km|kilometerstand"
            + "|(engine|running|run|operating|machine|flight)hours)$"
    )]
    private static partial Regex Meter();

    [GeneratedRegex("^(total|actual|act|order|repair|maintenance)*(costs?|kosten|costo|coste|coût)(eur|usd|gbp)?$")]
    private static partial Regex Cost();

    [GeneratedRegex("^(duration|dauer|downtime|(labou?r|repair|work)(hours|hrs|time))(hours|hrs|minutes|mins?|days)?$")]
    private static partial Regex Duration();

    [GeneratedRegex("(?<unit>sec(ond)?s?|min(ute)?s?|days?)$|(duration|time)(?<unit>[sd])$")]
    private static partial Regex UnitOfTime();

    [GeneratedRegex(
        "^(wo|work|order|workorder|job|event|maint|maintenance|pm|repair)?(type|kind|category)$"
            + "|^(event|auftragsart)$|planned|^scheduled$"
    )]
    private static partial Regex OrderType();

    [GeneratedRegex("desc(r|ription)?$|text$|^(remarks?|notes?|comments?|problem|title|summary|details|beschreibung)$")]
    private static partial Regex Text();

    [GeneratedRegex("fail|breakdown")]
    private static partial Regex Failure();

    [GeneratedRegex(@"[(\[](?<name>[A-Z]{3}|\p{Sc})[)\]]$|(?i)(?<name>eur|usd|gbp)$")]
    private static partial Regex Currency();
}
