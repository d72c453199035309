namespace SelMaint.Planning.Horizons;

/// <summary>
/// Fits trials to an amount of work. A short horizon is run as it is. For a longer one a run stands for an asset's
/// life: several lives of its components, but no eternity, in which a hazard that falls for ever would outweigh all
/// else.
/// </summary>
/// <param name="Typical">States to start from.</param>
internal sealed record TrialSize(
    DesignModel Design,
    Part[][] Typical,
    double StepsPerBreak,
    CancellationToken Cancellation
)
{
    // Up to here a horizon is tuned for as it is. A longer one is nearly the long run.
    private const int LongestShortHorizon = 64;

    private const int LivesInARun = 4;
    private const int UsualMissions = 200;
    private const int FewestMissions = 30;
    private const int FewestRuns = 4;
    private const int MostRuns = 4000;

    /// <summary>If given, only so many missions of the long run count, and nothing that they leave.</summary>
    public int? FirstMissions { get; init; }

    /// <summary>How many missions follow the first of a run.</summary>
    public int Later => Design.Later < LongestShortHorizon ? Design.Later : Layers.Endless;

    public (Trial Trial, Part[][] Starts) Sized(double steps, int seed, int fewestRuns = FewestRuns)
    {
        var breaks = steps / StepsPerBreak;
        var life = Design.Types.Where(type => type.Ages).Max(type => (double?)type.OldAge / Design.Mission.Mean) ?? 0;
        var wanted = FirstMissions ?? Math.Max(UsualMissions, LivesInARun * life);
        var missions =
            Later == Layers.Endless ? (int)Math.Clamp(breaks / fewestRuns, FewestMissions, wanted) : Later + 1;
        var runs = (int)Math.Clamp(breaks / missions, fewestRuns, MostRuns);
        return (
            new Trial(Design, missions, seed, Cancellation) { Later = Later, CountsWear = FirstMissions is null },
            [.. Enumerable.Range(0, runs).Select(run => Typical[run % Typical.Length])]
        );
    }
}
