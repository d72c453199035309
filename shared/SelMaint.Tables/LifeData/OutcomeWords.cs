using System.Collections.Frozen;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.LifeData;

/// <summary>What the words in a column of outcomes mean.</summary>
internal static class OutcomeWords
{
    private static readonly FrozenDictionary<string, RowEvent> Meanings = new (RowEvent Meaning, string Words)[]
    {
        (
            RowEvent.Failed,
            "f fail fails failed failure failures event exact observed uncensored notcensored complete dead died "
                + "death broken broke breakdown fault faulty defective cm corrective correctivemaintenance"
        ),
        (
            RowEvent.Survived,
            "s c r rc suspended suspension suspensions suspend susp censored censor cens right rightcensored "
                + "running working survived survivor survivors survival surviving alive ok operating operational "
                + "inservice active end stillrunning stillworking stilloperating stillinservice stillalive "
                + "inoperation inuse notfailed nofailure unfailed nonfailed nonfailure didnotfail noevent runout "
                + "intact functioning endoftest endofstudy"
        ),
        (RowEvent.FailedBefore, "l lc left leftcensored"),
        (RowEvent.FailedBetween, "i ic interval intervalcensored"),
    }
        .SelectMany(group => group.Words.Split(' '), (group, word) => KeyValuePair.Create(word, group.Meaning))
        .ToFrozenDictionary();

    // These end a life. In a history they would be an action, so they are outcomes only in a table of lives.
    private static readonly FrozenSet<string> Removals = FrozenSet.Create(
        (
            "scheduled planned preventive preventative pm scheduledremoval scheduledreplacement "
            + "scheduledmaintenance plannedremoval plannedreplacement plannedmaintenance preventiveremoval "
            + "preventivereplacement preventivemaintenance preventativemaintenance timeexpired lifeexpired "
            + "withdrawn sold"
        ).Split(' ')
    );

    private static readonly string[] HintsOfSurvival =
    [
        .. (
            "no not non still remov* suspen* censor* surviv* schedul* plan* prevent* pm running working service "
            + "replac* scrap* lost "
            + "retire* withdr* upgrade* overhaul* ok good alive active ongoing pass passed healthy normal nff"
        ).Split(' '),
    ];

    public static RowEvent? Of(string text) =>
        Meanings.TryGetValue(ColumnName.Key(text), out var meaning) ? meaning : null;

    public static RowEvent? OfLife(string text) =>
        Removals.Contains(ColumnName.Key(text)) ? RowEvent.Survived : Of(text);

    /// <summary>Whether a phrase that is no known outcome may yet say that the component did not fail.</summary>
    public static bool HintsAtSurvival(string text) => ColumnWords.Has(text, HintsOfSurvival);

    public static bool? Flag(string text) =>
        EventColumn.Number(text) switch
        {
            1 => true,
            0 => false,
            _ => text.ToUpperInvariant() switch
            {
                "TRUE" or "YES" or "Y" or "T" => true,
                "FALSE" or "NO" or "N" => false,
                _ => null,
            },
        };

    public static bool IsMark(string text) => text is "x" or "X" or "*" or "+" or "✓" or "✔" or "×";
}
