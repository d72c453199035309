using System.Runtime.InteropServices;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Fitting.Histories;

/// <summary>
/// A cycle begins in a known state, or is what an action makes of an earlier cycle that ran for some usage.
/// </summary>
internal readonly record struct Cycle(
    ComponentState? Start,
    int Previous = -1,
    double PreviousUsage = 0,
    string Action = ""
);

/// <summary>
/// A range of usage within a cycle. Components that passed through the same one share its baseline hazard.
/// </summary>
internal readonly record struct UsageRange(int Cycle, double From, double To);

/// <summary>A run of one component during which nothing changed.</summary>
/// <param name="StartsLife">Whether it is the first of its history, or the first after a failure or a renewal.</param>
/// <param name="LogStartCondition">
/// The log of the condition factor that the history began with, while that holds.
/// </param>
internal readonly record struct RiskInterval(int Range, bool StartsLife, bool EndsInFailure, double LogStartCondition);

/// <summary>
/// Histories laid out for the likelihood, by the rules of the fleet: a failed component does not age; a run is under
/// the sensor values from before it; a sensor counts as at its baseline until it has a sample, and again after an
/// action that takes age off.
/// </summary>
internal sealed class ExposureTable
{
    private readonly IReadOnlyDictionary<string, MaintenanceEffect> knownEffects;
    private readonly Dictionary<string, int> sensorIndex;
    private readonly Dictionary<Cycle, int> cycleIndex = [];
    private readonly Dictionary<UsageRange, int> rangeIndex = [];
    private readonly List<double> scores = [];
    private readonly IReadOnlyList<History> histories;

    public ExposureTable(
        IReadOnlyList<History> histories,
        IReadOnlyList<SensorSpread> sensors,
        IReadOnlyDictionary<string, MaintenanceEffect> knownEffects,
        CancellationToken cancellation
    )
    {
        this.histories = histories;
        Sensors = sensors;
        this.knownEffects = knownEffects;
        sensorIndex = sensors.Index().ToDictionary(sensor => sensor.Item.Name, sensor => sensor.Index);
        foreach (var history in histories)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(history);
        }

        var observedCycles = Ranges.Select(range => range.Cycle).ToHashSet();
        for (var cycle = Cycles.Count - 1; cycle >= 0; cycle--)
        {
            observedCycles.Add(observedCycles.Contains(cycle) ? Cycles[cycle].Previous : -1);
        }

        var unknown = Cycles
            .Index()
            .Where(cycle => cycle.Item.Start is null && !knownEffects.ContainsKey(cycle.Item.Action))
            .ToList();
        var followedByUsage = unknown
            .Where(cycle => observedCycles.Contains(cycle.Index))
            .Select(cycle => cycle.Item.Action);
        EstimatedActions = [.. followedByUsage.Distinct().Order(StringComparer.Ordinal)];
        UnobservedActions =
        [
            .. unknown.Select(cycle => cycle.Item.Action).Except(EstimatedActions).Order(StringComparer.Ordinal),
        ];
    }

    public IReadOnlyList<SensorSpread> Sensors { get; }

    /// <summary>Each comes after the one that it follows from.</summary>
    public List<Cycle> Cycles { get; } = [];

    public List<UsageRange> Ranges { get; } = [];

    public List<RiskInterval> RiskIntervals { get; } = [];

    public IReadOnlyList<string> EstimatedActions { get; private init; }

    /// <summary>Actions that no usage ever followed, so that nothing can be learnt about them.</summary>
    public IReadOnlyList<string> UnobservedActions { get; }

    /// <summary>
    /// Failures with no usage since the last maintenance or the start. A hazard rate cannot account for them.
    /// </summary>
    public int InstantFailures { get; private set; }

    /// <summary>
    /// Every so many of the histories, with the same sensors and actions, as a small stand-in to search on.
    /// </summary>
    public ExposureTable Thinned(int stride, CancellationToken cancellation)
    {
        if (stride <= 1)
        {
            return this;
        }

        History[] kept = [.. histories.Where((_, index) => index % stride == 0)];
        var thinned = new ExposureTable(kept, Sensors, knownEffects, cancellation)
        {
            EstimatedActions = EstimatedActions,
        };
        return thinned.RiskIntervals.Exists(interval => interval.EndsInFailure) ? thinned : this;
    }

    /// <summary>The sensors' values during a risk interval, in standard deviations from their baselines.</summary>
    public ReadOnlySpan<double> ScoresOf(int interval) =>
        CollectionsMarshal.AsSpan(scores).Slice(interval * Sensors.Count, Sensors.Count);

    /// <summary>The state at the start of each cycle, given the effects of the estimated actions.</summary>
    public ComponentState[] CycleStarts(IReadOnlyDictionary<string, MaintenanceEffect> estimated)
    {
        var states = new ComponentState[Cycles.Count];
        for (var index = 0; index < states.Length; index++)
        {
            var (start, previous, usage, action) = Cycles[index];
            var before = start ?? (states[previous] with { Age = states[previous].Age + usage });
            var effect = start is null
                ? estimated.GetValueOrDefault(action) ?? knownEffects.GetValueOrDefault(action)
                : null;
            states[index] = effect?.Apply(before) ?? before;
        }

        return states;
    }

    private static int IndexOf<T>(T item, List<T> items, Dictionary<T, int> index)
        where T : notnull
    {
        if (index.TryAdd(item, items.Count))
        {
            items.Add(item);
        }

        return index[item];
    }

    private void Add(History history)
    {
        var cycle = IndexOf(new Cycle(history.Start), Cycles, cycleIndex);
        var values = new double[Sensors.Count];
        var working = history.Start.Working;
        var cycleNumber = history.Start.Cycle;
        var closedUsage = 0.0;
        var usage = 0.0;
        var startsLife = true;
        var logCondition = Math.Log(history.Start.ConditionFactor);
        foreach (var step in history.Events)
        {
            switch (step.Kind)
            {
                case HistoryEventKind.Run when working:
                    usage += step.Value;
                    break;
                case HistoryEventKind.Sample when sensorIndex.TryGetValue(step.Name, out var sensor):
                    CloseInterval();
                    values[sensor] = Sensors[sensor].Score(step.Value);
                    logCondition = 0;
                    break;
                case HistoryEventKind.Sample when logCondition != 0:
                    CloseInterval();
                    logCondition = 0;
                    break;
                case HistoryEventKind.Failure when working:
                    Fail();
                    break;
                case HistoryEventKind.Maintenance:
                    Maintain(step.Name, knownEffects.GetValueOrDefault(step.Name));
                    break;
            }
        }

        CloseInterval();

        void CloseInterval()
        {
            if (usage > closedUsage)
            {
                var range = IndexOf(new UsageRange(cycle, closedUsage, usage), Ranges, rangeIndex);
                RiskIntervals.Add(new RiskInterval(range, startsLife, EndsInFailure: false, logCondition));
                scores.AddRange(values);
                closedUsage = usage;
                startsLife = false;
            }
        }

        void Fail()
        {
            CloseInterval();
            if (usage > 0)
            {
                RiskIntervals[^1] = RiskIntervals[^1] with { EndsInFailure = true };
            }

            working = false;
            startsLife = true;
            InstantFailures += usage > 0 ? 0 : 1;
        }

        void Maintain(string action, MaintenanceEffect? known)
        {
            CloseInterval();
            if (known?.ResetsCondition(new ComponentState { Cycle = cycleNumber }) ?? true)
            {
                Array.Clear(values);
                logCondition = 0;
            }

            var renews = known?.Renews ?? false;
            cycle = IndexOf(
                renews ? new Cycle(new ComponentState()) : new Cycle(null, cycle, usage, action),
                Cycles,
                cycleIndex
            );
            working = true;
            cycleNumber = renews ? 1 : cycleNumber + 1;
            closedUsage = 0;
            usage = 0;
            startsLife = startsLife || renews;
        }
    }
}
