using System.Text.RegularExpressions;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.LifeData;

/// <summary>What a column's name says that 1, yes or a mark in it stands for.</summary>
internal enum FlagSense
{
    Unstated,
    Failure,
    Survival,

    /// <summary>Under such a name some tools write 1 for a failure and others for a survival.</summary>
    Unclear,
}

/// <summary>Tells from the words in a column's name what it may hold. A word that ends in * is a stem.</summary>
internal static partial class ColumnWords
{
    private static readonly string[] Failure = List("fail* death* dead died broke* breakdown* events defect*");
    private static readonly string[] Survival = List(
        "censored cnsr suspen* susp surviv* running working alive operating operational active ok intact "
            + "functioning withdraw* runout* inservice rightcensored unfailed"
    );
    private static readonly string[] Censoring = List("censor censors cens censoring censorship");
    private static readonly string[] Negation = List("not non never without");
    private static readonly string[] Age = List(
        "time* age* life lives lifetime* ttf duration hour* hr hrs h day* week* month* year* cycle* mile* km "
            + "kilomet* distance odometer meter usage"
    );
    private static readonly string[] Count = List(
        "count counts qty quantit* freq* n num number* nr weight* wt units items pieces pcs total risk multiplicity"
    );
    private static readonly string[] Outcome = List(
        "status state outcome* result* reason* cause* mode* event* remov* condition disposition indicator flag"
    );
    private static readonly string[] Bound = List(
        "start* begin* from last prev* prior lower upper left right end stop exit entry enter* trunc* inspect* "
            + "install* initial tstart tstop"
    );
    private static readonly string[] Identity = List("id ids serial* sn index row tag ref order wo");
    private static readonly string[] Description = List(
        "temp* load stress volt* pressure speed rpm humid* vibration* current power torque force size length "
            + "diameter thickness mass kg cost* price downtime site plant location region country line supplier "
            + "vendor manufacturer make model brand batch lot material design version operator customer shift "
            + "position side sex treatment group part component equipment name"
    );

    /// <summary>The words of a name, parted at anything but a letter, and before a capital as in numFailed.</summary>
    public static IEnumerable<string> Of(string name) =>
        Word().Matches(name).Select(word => word.Value.ToLowerInvariant());

    public static bool Has(string name, string[] words) =>
        Of(name)
            .Any(word =>
                Array.Exists(words, each =>
                    each[^1] == '*' ? word.AsSpan().StartsWith(each.AsSpan(..^1)) : word == each
                )
            );

    public static bool OfAge(string name) => Has(name, Age);

    public static bool OfCount(string name) =>
        Has(name, ["count", "counts", "qty", "quantity"])
        || (Has(name, ["size"]) && Has(name, ["group", "sample", "batch", "lot"]))
        || (Has(name, Count) && !Describes(name));

    public static bool OfBound(string name) => Has(name, Bound) && !Has(name, Description);

    public static bool OfOutcome(string name) =>
        SenseOf(name) != FlagSense.Unstated || (Has(name, Outcome) && !Has(name, ["model*"]));

    public static bool OfFailureMode(string name) =>
        SenseOf(name) == FlagSense.Failure && Has(name, ["mode", "modes", "cause", "mechanism", "reason"]);

    /// <summary>Whether it names the component or its conditions, and so says nothing of how its life ended.</summary>
    public static bool Describes(string name) => Has(name, Identity) || Has(name, Description);

    public static FlagSense SenseOf(string name)
    {
        // As in "status (0 = failed)".
        if (Legend().Match(name) is { Success: true, Groups: [_, var code, var words] })
        {
            var meant = SenseOf(words.Value);
            return meant is FlagSense.Unstated or FlagSense.Unclear
                ? FlagSense.Unclear
                : Turned(meant, code.Value == "0");
        }

        var key = ColumnName.Key(ColumnName.Split(name).Name);
        var saysFailure = Has(name, Failure) || key == "uncensored";
        var saysSurvival = Has(name, Survival) || key.EndsWith("inservice", StringComparison.Ordinal) || key is "inuse";
        var isNegated = Has(name, Negation) || key == "nofailure";
        return (saysFailure, saysSurvival) switch
        {
            (true, true) => FlagSense.Unclear,
            (true, false) => Turned(FlagSense.Failure, isNegated),
            (false, true) => Has(name, ["left", "interval", "status", "state"]) && !Has(name, ["censored"])
                ? FlagSense.Unclear
                : Turned(FlagSense.Survival, isNegated),
            _ => Has(name, Censoring) || key == "c" ? FlagSense.Unclear : FlagSense.Unstated,
        };
    }

    private static FlagSense Turned(FlagSense sense, bool isTurned) =>
        (sense == FlagSense.Failure) != isTurned ? FlagSense.Failure : FlagSense.Survival;

    private static string[] List(string words) => words.Split(' ');

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b([01])\s*(?:[=:]|if\b|for\b)\s*([\p{L} -]+)")]
    private static partial Regex Legend();
}
