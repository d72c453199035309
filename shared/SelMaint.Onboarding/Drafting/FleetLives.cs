using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Histories;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Onboarding.Drafting;

/// <summary>The lives in a record, by design and component, with the ages that the fleet's rules give.</summary>
internal sealed class FleetLives
{
    private static readonly HistoryEvent Renewal = HistoryEvent.Maintain(FleetRecord.Replace);

    private readonly Dictionary<(string Design, string Component), ObservedLives> observed = [];
    private readonly FleetRecord record;
    private int setAside;
    private int outsideReadings;
    private int failuresOfUnknownAge;

    public FleetLives(FleetRecord record, OnboardingOptions options, CancellationToken cancellation)
    {
        this.record = record;
        Sensors = SensorChoice.WithRanges(record.Samples.SelectMany(samples => samples));
        var design = Provisional();
        foreach (var (done, (asset, registration)) in record.Assets.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            options.OnProgress?.Invoke($"Working out lives: {done:N0} of {record.Assets.Count:N0} assets");
            var facts = WhileMetered(asset);
            var origin = new AssetOrigin(design, asset, new Registered(registration, "", record.From));
            var replay = new ReplayedAsset(origin, facts, record.Until);
            setAside += replay.NotCounted.Count;
            foreach (var component in facts.Select(fact => fact.Component).OfType<string>().Distinct())
            {
                design.TryFind(component, out var position);
                observed.TryAdd((registration.Design, component), new ObservedLives());
                var history = replay.HistoriesOf(position, design.Types[component]).Single();
                observed[(registration.Design, component)].Add(FromFirstRenewal(history));
            }
        }
    }

    /// <summary>Each with its valid range, and no weight yet.</summary>
    public List<Covariate> Sensors { get; }

    public IEnumerable<string> Notes =>
        new (int Count, string Note)[]
        {
            (setAside, "Readings that cannot be true, and are set aside"),
            (outsideReadings, "Orders before their asset's first reading or after its last, which are not fitted"),
            (failuresOfUnknownAge, "Failures before a component's first renewal, whose age is unknown and not fitted"),
            (
                observed.Values.Sum(each => each.FailuresWhenNew),
                "Failures with no usage since the work before, which are not fitted"
            ),
        }
            .Where(each => each.Count > 0)
            .Select(each => $"{each.Note}: {each.Count:N0}.");

    public ObservedLives Of(string design, string component) =>
        observed.GetValueOrDefault((design, component)) ?? new ObservedLives();

    public ObservedLives OfAllDesigns(string component) =>
        ObservedLives.Pooled(observed.Where(each => each.Key.Component == component).Select(each => each.Value));

    // Ages depend on neither lifetimes nor costs, but a design must have them.
    private Design Provisional()
    {
        MaintenanceAction[] actions = [DraftActions.Renewal(0, 0), new(FleetRecord.Repair, 0, 0)];
        var type = new ComponentType(new ExponentialLifetime(1), actions) { Covariates = Sensors };
        var names = record.Orders.SelectMany(orders => orders).Select(order => order.Component).Distinct();
        return new Design("", 1, DesignDrafter.InSeries(names.ToDictionary(name => name, _ => type), record.Usage));
    }

    // Outside its readings an asset's usage is not known.
    private List<Fact> WhileMetered(string asset)
    {
        if (!record.HasMeters)
        {
            return [.. record.FactsOf(asset)];
        }

        var times = record.Readings[asset].Select(row => (DateTimeOffset?)row.Time).ToList();
        var first = times.Min();
        var last = times.Max();
        outsideReadings += record.Orders[asset].Count(order => !(order.Time >= first && order.Time <= last));
        return [.. record.FactsOf(asset).Where(fact => fact.Time >= first && fact.Time <= last)];
    }

    private History FromFirstRenewal(History history)
    {
        var before = history.Events.TakeWhile(step => step != Renewal).ToList();
        failuresOfUnknownAge += before.Count(step => step.Kind == HistoryEventKind.Failure);
        return new History([.. history.Events.Skip(before.Count + 1)]);
    }
}
