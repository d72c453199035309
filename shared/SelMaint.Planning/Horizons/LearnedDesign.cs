using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Horizons;

/// <summary>All that has been learned about a design. It never changes, and serves any number of threads.</summary>
/// <param name="Policy">The same as <paramref name="Baseline"/> where looking ahead was found to gain nothing.</param>
/// <param name="Baseline">One break at a time.</param>
internal sealed record LearnedDesign(DesignModel Design, IPolicy Policy, IPolicy Baseline, LifeValues Values)
{
    // The estimate over a number of missions is simulated for each plan: about 10 ms for each square root of a
    // component.
    private const double StepsForEstimate = 1e6;
    private const int FewestRuns = 6;
    private const int MostRuns = 400;
    private const int EstimateSeed = -400;

    public required NoiseControl Control { get; init; }

    /// <summary>Of the policy, from typical states.</summary>
    public required RunRecord[] Runs { get; init; }

    public required RunRecord[] BaselineRuns { get; init; }

    public required double StepsPerBreak { get; init; }

    /// <summary>Roughly its memory, counted in values.</summary>
    public required long Size { get; init; }

    /// <summary>How many missions follow the next one.</summary>
    public int Later => Design.Later;

    /// <summary>The same from every state.</summary>
    public Outlook LongRun => field ??= OutlookOf(Costs(Runs), Costs(BaselineRuns), Runs);

    /// <param name="action">Its place among the type's actions.</param>
    public double ValueOf(int component, Part part, int action)
    {
        var alone = Values.Of(component, part, Later);
        Design.TypeAt[component].Actions[action].ApplyTo(ref part);
        return alone - Values.Of(component, part, Later);
    }

    /// <summary>
    /// Over a number of missions, of which the first has been decided by the policy and by the baseline.
    /// </summary>
    public Outlook From(FirstMission planned, FirstMission alone, CancellationToken cancellation)
    {
        // Beyond those that are simulated, missions are taken to cost what they do in the long run.
        var missions = Later + 1;
        var simulated = Math.Min(missions, Layers.MostMissions);
        var breaks = StepsForEstimate * Math.Sqrt(Design.Count) / StepsPerBreak / 2;
        var count = (int)Math.Clamp(breaks / simulated, FewestRuns, MostRuns);
        var trial = new Trial(Design, simulated, EstimateSeed, cancellation)
        {
            Control = Control,
            Later = simulated == missions ? Later : Layers.Endless,
            StartsAtOutset = true,
        };
        var runs = trial.Run(Policy, [.. Enumerable.Repeat(planned.Outset, count)]);
        var rivals = trial.Run(Baseline, [.. Enumerable.Repeat(alone.Outset, count)]);
        return OutlookOf(Whole(runs, planned, Runs), Whole(rivals, alone, BaselineRuns), runs) with
        {
            Missions = missions,
        };

        double[] Whole(RunRecord[] begun, FirstMission first, RunRecord[] longRun) =>
            [
                .. begun.Select(
                    (run, number) =>
                        (
                            first.Cost
                            + (simulated * run.Cost)
                            + ((missions - simulated) * longRun[number % longRun.Length].Cost)
                        ) / missions
                ),
            ];
    }

    private static double[] Costs(RunRecord[] runs) => Array.ConvertAll(runs, run => run.Cost);

    private static Outlook OutlookOf(double[] costs, double[] baseline, RunRecord[] runs) =>
        new(
            Samples.CostOf(costs),
            Samples.CostOf(baseline),
            Samples.MeanOf([.. baseline.Zip(costs, (alone, cost) => alone - cost)])
        )
        {
            ShareWithoutPlan = runs.Average(run => run.WithoutPlan) is > 0 and var share ? share : null,
        };
}

/// <param name="Outset">The components as a break has left them.</param>
/// <param name="Cost">Of that break, with the expected cost of its mission's failure.</param>
internal readonly record struct FirstMission(Part[] Outset, double Cost);
