using MathNet.Numerics.Statistics;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Onboarding.Drafting;

/// <summary>Drafts a design for each that the assets name, such that its first plan exists.</summary>
internal sealed class DesignDrafter(
    FleetRecord record,
    FleetLives lives,
    OnboardingOptions options,
    CancellationToken cancellation
)
{
    // The longest mission is taken that the fleet has lasted with at least this probability.
    private const double LeastReliability = 0.8;

    // On the target's risk, so that rounding cannot put it beyond a wholly new asset.
    private const double Slack = 1.01;

    // Each takes a second or so to simulate.
    private const int DesignsCompared = 10;

    private static readonly int[] MissionDays = [30, 14, 7, 3, 1];

    private readonly double usagePerDay = UsagePerDayIn(record);

    private double DaysOfRecord => Math.Max(1, (record.Until - record.From).TotalDays);

    /// <summary>One component of each type, all of which are needed.</summary>
    public static Problem InSeries(Dictionary<string, ComponentType> types, UsageSettings usage) =>
        new()
        {
            Usage = usage,
            Types = types,
            Components = [.. types.Keys.Select(id => new Component(id, id))],
            Structure = new SeriesBlock([.. types.Keys.Select(id => new ComponentBlock(id))]),
            Mission = new Mission(new FixedDuration(1)),
            Objective = Objective.MinCost,
        };

    public List<DraftDesign> Draft()
    {
        var types = new TypeDrafter(record, lives, options, DaysOfRecord * usagePerDay, cancellation);
        var largestFirst = record
            .Assets.GroupBy(asset => asset.Value.Design, asset => asset.Key)
            .OrderByDescending(assets => assets.Count())
            .ThenBy(assets => assets.Key, StringComparer.Ordinal);
        return
        [
            .. largestFirst
                .Select((assets, rank) => Draft(assets, types, isCompared: rank < DesignsCompared))
                .OrderBy(design => design.Id, StringComparer.Ordinal),
        ];
    }

    private static double UsagePerDayIn(FleetRecord record)
    {
        var rates = (
            from rows in record.Readings
            let days = (rows.Last().Time - rows.First().Time).TotalDays
            let rise = rows.Last().Reading - rows.First().Reading
            where rise > 0
            select rise / days
        ).ToList();
        return !record.HasMeters ? 1
            : rates.Count > 0 ? rates.Median()
            : throw new InputException("--map", "no asset's meter rises; give --map meter=none to count days");
    }

    private static double Target(double reliability)
    {
        var risk = Slack * (1 - reliability);
        var step = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(risk, 1e-9))) - 1);
        return risk < 0.9
            ? (double)(1 - (decimal)(Math.Ceiling(risk / step) * step))
            : RoundedDown(reliability / Slack);
    }

    private static double RoundedDown(double amount)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(amount)) - 1);
        return amount > 1e-9 ? (double)(decimal)(Math.Floor((amount / step) + 1e-9) * step) : 0;
    }

    private DraftDesign Draft(IGrouping<string, string> assets, TypeDrafter drafter, bool isCompared)
    {
        var own = assets.SelectMany(asset => record.Orders[asset]).ToList();
        var drafts = (own.Count > 0 ? own : record.Orders.SelectMany(orders => orders))
            .GroupBy(order => order.Component)
            .OrderBy(alike => alike.Key, StringComparer.Ordinal)
            .ToDictionary(alike => alike.Key, alike => drafter.Draft(assets.Key, alike.Key, [.. alike]));
        var days = MissionDays.FirstOrDefault(each => AsRecorded(each) >= LeastReliability, MissionDays[^1]);
        var target = Target(AsRecorded(days));
        var breakHours = Math.Ceiling(drafts.Values.Sum(each => each.Type.Actions.Max(action => action.Duration)));
        var assumed = new Dictionary<string, string>
        {
            ["structure"] =
                "An asset has one of each component, and needs them all."
                + (own.Count > 0 ? "" : " No order names these assets, so they have the components of all others."),
            ["components"] = $"Each was new on {record.From:yyyy-MM-dd}, unless an order has renewed it since.",
            ["mission"] =
                $"{(days == 1 ? "One day" : $"{days} days")} from one break to the next"
                + (record.HasMeters ? $", which is {MissionOf(days):#,0.###} {record.Usage.Unit}." : "."),
            ["break"] = $"{breakHours:N0} hours, in which one person can renew everything.",
            ["minReliability"] = $"{target}: every mission is to be as reliable as the record's are on average.",
        };
        var ofTypes =
            from draft in drafts
            from remark in draft.Value.Assumed
            let path = $"types.{draft.Key}.{remark.Key}"
            select (path.Length <= Names.MaxIdLength ? path : "types", remark.Value);
        foreach (var (path, remark) in ofTypes)
        {
            assumed[path] = remark;
        }

        var byAge = InSeries(drafts.ToDictionary(each => each.Key, each => each.Value.ByAge), record.Usage) with
        {
            Mission = new Mission(new FixedDuration(MissionOf(days))),
            Break = new MaintenanceBreak { Duration = new FixedDuration(breakHours) },
            MinReliability = target > 0 ? target : null,
            Currency = record.Currency,
            Horizon = drafts.Count <= Horizon.MaxComponents ? Horizon.LongRun : default,
        };
        var definition = byAge with
        {
            Types = drafts.ToDictionary(each => each.Key, each => each.Value.Type),
            Assumed = assumed,
        };
        var comparison = isCompared ? Compare(assets.Key, byAge, MissionOf(days)) : null;
        return new DraftDesign(assets.Key, definition, [.. drafts.Values.Select(each => each.Basis)], comparison);

        double MissionOf(int length) => RoundedDown(length * usagePerDay);

        double AsRecorded(int length) =>
            Math.Exp(-drafts.Sum(each => HazardOf(each.Value, lives.Of(assets.Key, each.Key), MissionOf(length))));
    }

    // No less than a new part has, or no plan could meet the target. With no failure on record, the model stands in.
    private static double HazardOf(DraftType type, ObservedLives observed, double mission)
    {
        var lifetime = type.ByAge.Lifetime;
        var rate = observed.Failures > 0 ? observed.Failures / observed.Usage : 1 / lifetime.MeanResidualLife(0, 1);
        var whenNew = Math.Max(lifetime.CumulativeHazard(mission), type.Type.Lifetime.CumulativeHazard(mission));
        return Math.Max(rate * mission, whenNew);
    }

    private CostComparison? Compare(string id, Problem design, double mission)
    {
        options.OnProgress?.Invoke($"Simulating the plans of {id}");
        var observed = design.Components.Select(component => lives.Of(id, component.Id));
        return new PlanSimulation(design, [.. observed], mission, usagePerDay).Compare(DaysOfRecord, cancellation);
    }
}
