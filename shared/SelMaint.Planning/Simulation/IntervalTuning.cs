using SelMaint.Planning.Horizons;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Tunes an <see cref="IntervalPolicy"/> type by type, on runs like those that it will be judged on but with other
/// luck. It starts from the best schedule that treats all types alike. Each type in turn then gets a longer or shorter
/// interval, another action, none, or another way with failures, for as long as that is cheaper.
/// </summary>
internal sealed class IntervalTuning
{
    // For each schedule that is tried, in steps of about 10 ns and for each square root of a component.
    private const double StepsPerSchedule = 600_000;
    private const int FewestRuns = 4;
    private const int MostRuns = 1000;
    private const int MostMissions = 400;
    private const int MostMovesInARow = 8;
    private const int Seed = -500;

    private static readonly double[] Stretches = [1.5, 1.2];
    private static readonly int?[] RenewalCycles = [null, 3, 6, 12];

    private readonly DesignModel design;
    private readonly Trial trial;
    private readonly Part[][] starts;
    private TypeSchedule[] best;
    private RunRecord[] record;

    public IntervalTuning(LearnedDesign learned, Part[] start, int missions, CancellationToken cancellation)
    {
        design = learned.Design;
        missions = Math.Min(missions, MostMissions);
        trial = new Trial(design, missions, Seed, cancellation) { Control = learned.Control, Later = missions - 1 };
        var breaks = StepsPerSchedule * Math.Sqrt(design.Count) / learned.StepsPerBreak;
        starts = [.. Enumerable.Repeat(start, (int)Math.Clamp(breaks / missions, FewestRuns, MostRuns))];
        best = Array.ConvertAll(design.TypeIds, _ => new TypeSchedule(null, RepairsAtOnce: false));
        record = trial.Run(new IntervalPolicy(best), starts);
    }

    public IntervalPolicy Run()
    {
        var common = FixedIntervalRule.Schedules(design.Problem).ToList();
        foreach (var schedule in common)
        {
            TryOut(
                Array.ConvertAll(design.TypeIds, id => new TypeSchedule(schedule.Find(each => each.Type == id), true))
            );
        }

        foreach (var stretch in Stretches)
        {
            for (var type = 0; type < best.Length; type++)
            {
                Tune(
                    type,
                    [.. common.SelectMany(schedule => schedule).Where(each => each.Type == design.TypeIds[type])],
                    stretch
                );
            }
        }

        return new IntervalPolicy(best);
    }

    private void Tune(int type, FixedInterval[] known, double stretch)
    {
        var usage = best[type].Interval?.Usage ?? known.ElementAtOrDefault(2 * known.Length / 3)?.Usage ?? 0;
        foreach (var way in WaysOf(type, usage))
        {
            TryOut(type, best[type] with { Interval = way });
        }

        foreach (var factor in (double[])[stretch, 1 / stretch])
        {
            var moves = 0;
            while (
                moves < MostMovesInARow
                && TryOut(type, best[type] with { Interval = Stretched(best[type].Interval, factor) })
            )
            {
                moves++;
            }
        }

        TryOut(type, best[type] with { Interval = null });
        TryOut(type, best[type] with { RepairsAtOnce = !best[type].RepairsAtOnce });
    }

    // Each action that reduces age, by itself and with a renewal every so often.
    private IEnumerable<FixedInterval> WaysOf(int type, double usage)
    {
        var reducing = design
            .Types[type]
            .Actions.Where(each => each.Action.AppliesTo(working: true) && (each.Renews || each.AgeFactorIn(1) < 1))
            .ToList();
        var renewal = reducing.Where(each => each.Renews).MinBy(each => each.Price)?.Action.Id;
        var ways =
            from action in reducing
            from cycle in action.Renews || renewal is null ? [null] : RenewalCycles
            select new FixedInterval(
                design.TypeIds[type],
                action.Action.Id,
                usage,
                cycle is null ? null : renewal,
                cycle
            );
        return usage > 0 ? ways : [];
    }

    // By at least one mission, and to a whole number of them.
    private FixedInterval? Stretched(FixedInterval? interval, double factor)
    {
        if (interval is null)
        {
            return null;
        }

        var missions = Math.Ceiling((interval.Usage / design.Mission.Mean) - 1e-9);
        var stretched = factor > 1 ? Math.Ceiling(missions * factor) : Math.Max(1, Math.Floor(missions * factor));
        return interval with { Usage = stretched * design.Mission.Mean };
    }

    private bool TryOut(int type, TypeSchedule schedule) =>
        schedule != best[type] && TryOut([.. best[..type], schedule, .. best[(type + 1)..]]);

    private bool TryOut(TypeSchedule[] schedules)
    {
        var runs = trial.Run(new IntervalPolicy(schedules), starts);
        if (!Samples.IsCheaper(runs, record, design, errors: 0))
        {
            return false;
        }

        best = schedules;
        record = runs;
        return true;
    }
}
