using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// A range of crews and of longest tasks. Within one crew and one longest task, every limit and the cost are linear in
/// a plan's totals. A range allows what its upper end allows at the price of its lower end, which makes it a bound for
/// all within it.
/// </summary>
/// <param name="Levels">The longest tasks, rising.</param>
/// <param name="Horizon">
/// At how many of the mission's lengths, from the shortest, the system must be able to survive.
/// </param>
/// <param name="LoadShare">The share of the cap on the load that is used.</param>
internal readonly record struct WorkRange(
    int FewestPeople,
    int MostPeople,
    ArraySegment<double> Levels,
    int Horizon,
    double LoadShare
)
{
    public bool IsSingle => FewestPeople == MostPeople && Levels.Count == 1;

    /// <summary>
    /// Ranges that together hold every plan, and tell apart only what this objective and these limits can.
    /// </summary>
    public static IEnumerable<WorkRange> Covering(
        SearchSpace space,
        Measure objective,
        Figures limits,
        double loadShare
    )
    {
        var work = space.Work;
        var costMatters = objective is Measure.Cost or Measure.PricedCost || double.IsFinite(limits.Cost);
        var most = space.CountsLoad ? work.MostPeople : work.FewestPeople;
        var fewest = costMatters && work.CostPerPerson > 0 ? work.FewestPeople : most;
        var longest = work.IsSimultaneous ? limits.Time : double.PositiveInfinity;
        var free = work.PaidAfter * (1 + Precision.Rounding);
        double[] levels =
            work.IsSimultaneous && objective == Measure.Time ? [0, .. Durations(0)]
            : costMatters && work.CostPerOverrun > 0 && free < longest && (work.IsSimultaneous || most > 1)
                ? [free, .. Durations(free)]
            : [longest];
        var horizons =
            objective is Measure.Hazard or Measure.PricedCost || double.IsFinite(limits.Hazard)
                ? space.Horizons
                : space.Horizons[..1];
        return horizons.Select(horizon => new WorkRange(fewest, most, levels, horizon, loadShare));

        IEnumerable<double> Durations(double above) =>
            space
                .Options.Each(option => option.Duration)
                .Where(duration => duration > above && duration <= longest)
                .Distinct()
                .Order();
    }

    public List<Row> Rows(SearchSpace space, Measure objective, Figures limits)
    {
        var work = space.Work;
        var rows = new List<Row>();
        var load = space.LoadResolution;
        if (Matters(Measure.Cost))
        {
            rows.AddRange(CostRows(space));
        }

        if (objective == Measure.PricedCost)
        {
            var price = new Totals(0, 0, space.HazardPrice);
            rows.AddRange(CostRows(space).Select(row => new Row(objective, row.Weights + price, row.Constant)));
        }

        if (work.IsSimultaneous ? objective == Measure.Time : Matters(Measure.Time))
        {
            rows.Add(
                work.IsSimultaneous
                    ? new(Measure.Time, default, Levels[0])
                    : new(Measure.Time, new(0, load.Unit, 0), 0, load.Step)
            );
        }

        if (Matters(Measure.Hazard))
        {
            rows.Add(new(Measure.Hazard, new(0, 0, 1), 0));
        }

        if (space.Options.CountedAlerts > 0 && Matters(Measure.Deferred))
        {
            rows.Add(new(Measure.Deferred, new(0, 0, 0, Deferred: 1), Constant: 0, Step: 1));
        }

        if (space.CountsLoad)
        {
            rows.Add(
                new(
                    null,
                    new(0, load.Unit, 0),
                    0,
                    load.Step,
                    LoadShare * work.LoadCap(MostPeople, load.Step) * (1 + Precision.Rounding)
                )
            );
        }

        return rows;

        bool Matters(Measure measure) => measure == objective || double.IsFinite(limits[measure]);
    }

    /// <param name="load">
    /// What the best fractional plan needs, in units of the resolution. The best crew is next to the one that it would
    /// fill.
    /// </param>
    public (WorkRange, WorkRange) Split(SearchSpace space, double load)
    {
        if (Levels.Count > 1)
        {
            return (
                this with
                {
                    Levels = Levels[..(Levels.Count / 2)],
                },
                this with
                {
                    Levels = Levels[(Levels.Count / 2)..],
                }
            );
        }

        var filled = load * space.LoadResolution.Unit / LoadPerPerson(space);
        var last =
            space.Work.CostPerOverrun > 0 || double.IsNaN(filled)
                ? (FewestPeople + MostPeople) / 2
                : (int)Math.Clamp(filled, FewestPeople, MostPeople - 1);
        return (this with { MostPeople = last }, this with { FewestPeople = last + 1 });
    }

    private List<Row> CostRows(SearchSpace space)
    {
        var work = space.Work;
        var rows = new List<Row>();
        var cost = space.CostResolution;
        var load = space.LoadResolution;
        var level = Levels[0];
        var crew = work.CostPerPerson * FewestPeople;
        var overrun =
            level > work.PaidAfter * (1 + Precision.Rounding) && double.IsFinite(level)
                ? work.CostPerOverrun * (level - work.PaidAfter)
                : 0;
        rows.Add(new(Measure.Cost, new(cost.Unit, 0, 0), space.Setup + crew + overrun, cost.Step));
        if (space.CountsLoad && work.CostPerOverrun > 0 && !work.IsSimultaneous)
        {
            var weights = new Totals(cost.Unit, work.CostPerOverrun * load.Unit / MostPeople, 0);
            rows.Add(new(Measure.Cost, weights, space.Setup + crew - (work.CostPerOverrun * work.PaidAfter)));
        }

        if (FewestPeople < MostPeople && LoadPerPerson(space) > 0)
        {
            rows.Add(
                new(
                    Measure.Cost,
                    new(cost.Unit, work.CostPerPerson * load.Unit / LoadPerPerson(space), 0),
                    space.Setup + overrun
                )
            );
        }

        return rows;
    }

    // Nobody in a larger crew can take on more.
    private double LoadPerPerson(SearchSpace space) =>
        space.Work.LoadCap(FewestPeople, 0) * (1 + Precision.Rounding) / FewestPeople;
}
