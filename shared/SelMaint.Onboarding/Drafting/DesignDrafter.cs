using MathNet.Numerics.Statistics;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Onboarding.Reading;

namespace SelMaint.Onboarding.Drafting;

/// <summary>Drafts a design for each that the assets name, such that its first plan exists.</summary>
internal sealed class DesignDrafter(
    FleetRecord record,
    FleetLives lives,
    OnboardingOptions options,
    CancellationToken cancellation
)
{
    // Of what a wholly new asset would reach, so that the target can be met and calls for some work.
    private const double TargetShare = 0.9;

    // The longest mission is taken that a new asset lasts with at least this probability.
    private const double LeastWhenNew = 0.8;

    private static readonly int[] MissionDays = [30, 14, 7, 1];

    private readonly ILookup<string, Order> byComponent = record
        .Orders.SelectMany(orders => orders)
        .ToLookup(order => order.Component);

    private readonly Dictionary<string, LifetimeChoice> pooled = [];
    private readonly double usagePerDay = UsagePerDayIn(record);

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
        var typical = DraftActions.Medians([.. byComponent.SelectMany(orders => orders)], (1, 1));
        return
        [
            .. record
                .Assets.GroupBy(asset => asset.Value.Design, asset => asset.Key)
                .OrderBy(design => design.Key, StringComparer.Ordinal)
                .Select(design => Draft(design.Key, design.SelectMany(asset => record.Orders[asset]), typical)),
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

    private static double RoundedDown(double amount)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(amount)) - 1);
        return amount > 1e-9 ? (double)(decimal)(Math.Floor((amount / step) + 1e-9) * step) : 0;
    }

    private DraftDesign Draft(string id, IEnumerable<Order> orders, (double Cost, double Hours) typical)
    {
        var own = orders.ToLookup(order => order.Component);
        var named = own.Count > 0 ? own : byComponent;
        var drafts = named
            .OrderBy(alike => alike.Key, StringComparer.Ordinal)
            .Select(alike => TypeOf(id, alike.Key, [.. alike], typical))
            .ToList();
        var types = drafts.ToDictionary(each => each.Basis.Id, each => each.Type);
        var days = MissionDays.FirstOrDefault(each => WhenNew(each) >= LeastWhenNew, MissionDays[^1]);
        var target = RoundedDown(TargetShare * WhenNew(days));
        var breakHours = Math.Ceiling(types.Values.Sum(type => type.Actions.Max(action => action.Duration)));
        var definition = InSeries(types, record.Usage) with
        {
            Mission = new Mission(new FixedDuration(MissionOf(days))),
            Break = new MaintenanceBreak { Duration = new FixedDuration(breakHours) },
            MinReliability = target > 0 ? target : null,
        };
        string[] assumptions =
        [
            "structure: an asset has one of each component, and needs them all.",
            $"mission: {MissionOf(days):N0} {record.Usage.Unit}, the use of {days} days.",
            $"break: {breakHours:N0} hours, in which one person can renew everything.",
            $"minReliability: {target}, about {TargetShare:P0} of what a new asset would reach.",
            $"Each component was new on {record.From:yyyy-MM-dd}, unless an order has renewed it since.",
            .. own.Count > 0 ? [] : (string[])["No order names its assets, so it has the components of all others."],
        ];
        return new DraftDesign(id, definition, drafts.ConvertAll(each => each.Basis), assumptions);

        double MissionOf(int length) => RoundedDown(length * usagePerDay);

        double WhenNew(int length) =>
            Math.Exp(-types.Values.Sum(type => type.Lifetime.CumulativeHazard(MissionOf(length))));
    }

    private (ComponentType Type, TypeBasis Basis) TypeOf(
        string design,
        string component,
        List<Order> orders,
        (double Cost, double Hours) typical
    )
    {
        options.OnProgress?.Invoke($"Fitting {component} of {design}");
        var all = lives.Of(null, component);
        var own = lives.Of(design, component);
        var borrows = own.Count(life => life.IsFailure) < LifetimeChoice.FailuresForShape && own.Count < all.Count;
        var fitted = borrows ? all : own;
        var wholeRecord = Math.Max(1, (record.Until - record.From).TotalDays) * usagePerDay;
        var choice = (borrows ? pooled.GetValueOrDefault(component) : null)
            ?? LifetimeChoice.Of(fitted, options, wholeRecord, cancellation);
        List<string> doubts = [.. choice.Doubts];
        if (borrows)
        {
            pooled[component] = choice;
            doubts.Insert(
                0,
                "This design has too few failures of it, so the lives of all designs are fitted together."
            );
        }

        if (!orders.Exists(order => order.Cost is not null))
        {
            doubts.Add($"No order has a cost, so {typical.Cost} is assumed.");
        }

        if (!orders.Exists(order => order.Hours is not null))
        {
            doubts.Add($"No order has a duration, so {typical.Hours} h is assumed.");
        }

        var failures = fitted.Count(life => life.IsFailure);
        return (
            new ComponentType(choice.Lifetime, DraftActions.Of(orders, typical)),
            new TypeBasis(component, failures, fitted.Count - failures, doubts)
        );
    }
}
