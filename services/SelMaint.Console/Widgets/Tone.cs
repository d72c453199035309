namespace SelMaint.Console.Widgets;

/// <summary>
/// How much attention something needs. Each has a colour and a shape of its own, so that neither has to be seen.
/// </summary>
public enum Tone
{
    Plain,
    Good,
    Watch,
    Warning,
    Bad,
}

internal static class Tones
{
    public static string Class(this Tone tone) => tone.ToString().ToLowerInvariant();

    /// <summary>The API's statuses that have the same name have the same tone.</summary>
    public static Tone Of(Enum status) =>
        status.ToString().ToLowerInvariant() switch
        {
            "optimal" or "approved" or "accepted" or "delivered" or "connected" or "done" or "closed" or "counted" =>
                Tone.Good,
            "feasible" or "pending" or "proposed" or "running" or "starting" or "started" or "unsent" or "waiting" =>
                Tone.Watch,
            "unknown" or "paused" or "missing" or "nofit" or "toofewfailures" or "setaside" => Tone.Warning,
            "infeasible" or "failed" or "failing" or "rejected" => Tone.Bad,
            _ => Tone.Plain,
        };
}
