using SelMaint.Reliability.Fitting;

namespace SelMaint.Contracts.Results;

/// <summary>
/// What a mission costs over the horizon, failures included. All are estimates from a simulation of the model, with
/// 95 % intervals for its noise.
/// </summary>
/// <param name="CostPerMission">If every break is planned as this one was.</param>
/// <param name="OneBreakAtATime">If each break is planned for its own mission alone.</param>
/// <param name="Saving">The second less the first, run by run.</param>
public sealed record Outlook(Estimate CostPerMission, Estimate OneBreakAtATime, Estimate Saving)
{
    /// <summary>The horizon; null for the long run.</summary>
    public int? Missions { get; init; }

    /// <summary>
    /// The share of the simulated breaks at which no plan was found within the limits, so that the most reliable work
    /// that fitted was done. Null if there were none.
    /// </summary>
    public double? ShareWithoutPlan { get; init; }
}

/// <summary>Why an action is done now, although this mission alone would be better served by less.</summary>
/// <param name="Saving">An estimate of what it saves over the horizon, after its own cost.</param>
public sealed record LaterBenefit(double Saving)
{
    /// <summary>The cheaper action that would do for this mission. Null if the component could be left alone.</summary>
    public string? InsteadOf { get; init; }

    /// <summary>
    /// After how many missions the component would otherwise be worked on, if nothing failed. Null if that is far off.
    /// </summary>
    public int? DueInMissions { get; init; }

    /// <summary>The reason as a clause, with the saving to two digits.</summary>
    public string InWords(string? currency = null)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(Saving, 1e-4))) - 1);
        var amount = $"{unit * Math.Round(Saving / unit):#,0.#####} {currency}".TrimEnd();
        var lesser = InsteadOf is null
            ? "not needed for this mission; doing it now"
            : $"{InsteadOf} would do for this mission; doing this instead";
        var when = DueInMissions switch
        {
            null => "later",
            1 => "of a visit after this mission",
            2 => "of a visit in two missions",
            var missions => $"of a visit in {missions} missions",
        };
        return $"{lesser} saves about {amount} {when}";
    }
}
