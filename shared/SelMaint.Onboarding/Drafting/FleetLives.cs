using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Histories;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Onboarding.Drafting;

/// <summary>The lives in a record, by design and component, with the ages that the fleet's rules give.</summary>
internal sealed class FleetLives
{
    private readonly Dictionary<(string Design, string Component), List<LifeRecord>> lives = [];
    private readonly FleetRecord record;
    private int readingsSetAside;
    private int outsideReadings;
    private int failuresOfUnknownAge;
    private int failuresWhenNew;

    public FleetLives(FleetRecord record, CancellationToken cancellation)
    {
        this.record = record;
        var design = Provisional(record);
        foreach (var (asset, registration) in record.Assets)
        {
            cancellation.ThrowIfCancellationRequested();
            var facts = WhileMetered(asset);
            var origin = new AssetOrigin(design, asset, new Registered(registration, "", record.From));
            var replay = new ReplayedAsset(origin, facts, record.Until);
            readingsSetAside += replay.NotCounted.Count;
            foreach (var component in facts.Select(fact => fact.Component).OfType<string>().Distinct())
            {
                design.TryFind(component, out var position);
                var key = (registration.Design, component);
                lives.TryAdd(key, []);
                lives[key].AddRange(replay.HistoriesOf(position, design.Types[component]).SelectMany(LivesIn));
            }
        }
    }

    public IEnumerable<string> Notes =>
        new (int Count, string Note)[]
        {
            (readingsSetAside, "Readings that cannot be true, and are set aside"),
            (outsideReadings, "Orders before their asset's first reading or after its last, which are not fitted"),
            (failuresOfUnknownAge, "Failures before a component's first renewal, whose age is unknown and not fitted"),
            (failuresWhenNew, "Failures with no usage since the work before, which are not fitted"),
        }
            .Where(each => each.Count > 0)
            .Select(each => $"{each.Note}: {each.Count:N0}.");

    /// <param name="design">Null for all.</param>
    public List<LifeRecord> Of(string? design, string component) =>
        [
            .. lives
                .Where(each => each.Key.Component == component && (design ?? each.Key.Design) == each.Key.Design)
                .SelectMany(each => each.Value),
        ];

    // Ages depend on neither lifetimes nor costs, but a design must have them.
    private static Design Provisional(FleetRecord record)
    {
        MaintenanceAction[] actions = [DraftActions.Renewal(0, 0), new(FleetRecord.Repair, 0, 0)];
        var type = new ComponentType(new ExponentialLifetime(1), actions);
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

    // After a repair the same life goes on, and is observed again from the age that it had reached.
    private List<LifeRecord> LivesIn(History history)
    {
        List<LifeRecord> found = [];
        double? age = null;
        var entry = 0.0;
        foreach (var step in history.Events.Append(HistoryEvent.Maintain(FleetRecord.Replace)))
        {
            if (step.Kind == HistoryEventKind.Run)
            {
                age += step.Value;
            }
            else if (step.Kind == HistoryEventKind.Failure)
            {
                failuresOfUnknownAge += age is null ? 1 : 0;
                failuresWhenNew += age <= entry ? 1 : 0;
                found.AddRange(age > entry ? [LifeRecord.Failed(age.Value, entry)] : []);
                entry = age ?? 0;
            }
            else if (step.Name == FleetRecord.Replace)
            {
                found.AddRange(age > entry ? [LifeRecord.Survived(age.Value, entry)] : []);
                age = 0;
                entry = 0;
            }
        }

        return found;
    }
}
