using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Curves;

/// <summary>
/// Takes one component through its facts by the fleet's own rules, and keeps a bounded number of points on the way.
/// </summary>
public sealed class CurveTracer
{
    // A point for every two or three pixels of a chart.
    private const int Cells = 300;
    private const int ForecastCells = 40;

    // More than a chart can tell apart.
    private const int MaxEvents = 1_000;
    private const int MaxSensors = 24;

    // The forecast goes a little past the threshold, so that the crossing shows; and is never a mere sliver.
    private const double ForecastPastThreshold = 1.25;
    private const double ShortestForecastShare = 0.1;

    private readonly AssetOrigin origin;
    private readonly int position;
    private readonly double endUsage;
    private readonly Timeline timeline;
    private readonly ComponentType type;
    private readonly ComponentType withoutPolicy;
    private readonly List<CurvePoint> points = [];
    private readonly Queue<CurveEvent> events = new();
    private readonly SortedDictionary<string, SensorTrace> sensors = new(StringComparer.OrdinalIgnoreCase);
    private readonly RecentUse recentUse = new();
    private TrackedComponent tracked;
    private int nextCell;

    /// <param name="endUsage">Where the history ends, which sets the spacing.</param>
    public CurveTracer(AssetOrigin origin, int position, double endUsage)
    {
        this.origin = origin;
        this.position = position;
        this.endUsage = Math.Max(endUsage, origin.Usage);
        timeline = origin.NewTimeline();
        tracked = origin.TrackedAt(position);
        type = origin.Design.TypeAt(position);

        // With a policy, every sample would cost a search for the threshold.
        withoutPolicy = type with { Policy = null };
    }

    /// <param name="facts">
    /// The next whole instants. Other components' samples without a reading may be left out.
    /// </param>
    public void Add(List<RecordedFact> facts)
    {
        facts.Sort(RecordedFact.Order);
        var segment = timeline.Walk(facts);
        segment.Rises.ForEach(recentUse.Add);
        foreach (var happening in segment.EventsOf(position))
        {
            Apply(happening);
        }
    }

    public Curve Finish()
    {
        DrawUntil(endUsage);
        var now = tracked.At(Math.Max(endUsage, tracked.AtUsage), type);
        points.Add(PointAt(now.AtUsage));
        var left = now.UsageToThreshold(type);
        var ahead = Math.Max(
            double.IsFinite(left) ? ForecastPastThreshold * left : 0,
            ShortestForecastShare * (endUsage - origin.Usage)
        );
        var forecast = Enumerable
            .Range(0, now.State.Working && ahead > 0 ? ForecastCells + 1 : 0)
            .Select(cell => PointAt(now.AtUsage + (ahead * cell / ForecastCells)));
        return new Curve(
            points,
            [.. forecast],
            [.. events],
            [.. sensors.Select(sensor => new SensorCurve(sensor.Key, sensor.Value.Samples()))],
            origin.Checkpoint?.Time,
            recentUse.PerDay,
            recentUse.TimeAfter(left)
        );
    }

    private void Apply(ComponentEvent happening)
    {
        var at = happening.At;
        DrawUntil(at.Usage);
        var before = happening.Fact is SensorReading ? null : PointAt(at.Usage);
        tracked = ComponentRules.Apply(tracked, withoutPolicy, new ComponentSegment([], [happening], [])).Component;
        if (happening.Fact is SensorReading reading)
        {
            Sample(reading.Sensor, new CurveSample(at.Usage, at.Time, reading.Value));
            return;
        }

        var action = (happening.Fact as MaintenanceDone)?.Action;
        events.Enqueue(new CurveEvent(at.Usage, at.Time, before!.CycleReliability, action));
        if (events.Count > MaxEvents)
        {
            // Teeth this close cannot be told apart, and the even points still cover them.
            events.Dequeue();
        }
        else
        {
            points.AddRange(before, PointAt(at.Usage));
        }
    }

    private void Sample(string sensor, CurveSample sample)
    {
        if (sensors.Count < MaxSensors || type.CovariateOf(sensor) >= 0)
        {
            sensors.TryAdd(sensor, new SensorTrace());
        }

        sensors.GetValueOrDefault(sensor)?.Add(nextCell, sample);
    }

    private void DrawUntil(double usage)
    {
        for (; nextCell < Cells && UsageOfCell(nextCell) < usage; nextCell++)
        {
            points.Add(PointAt(UsageOfCell(nextCell)));
        }
    }

    private double UsageOfCell(int cell) => origin.Usage + ((endUsage - origin.Usage) * cell / Cells);

    private CurvePoint PointAt(double usage)
    {
        var state = tracked.At(usage, type).State;
        var baseline =
            Math.Exp(type.Lifetime.LogHazardRate(state.Age))
            + Math.Exp(type.PropagatedLifetime?.LogHazardRate(state.Age) ?? double.NegativeInfinity);
        var rate = state.HazardFactor * state.ConditionFactor * baseline;
        return new CurvePoint(
            usage,
            tracked.CycleReliabilityAt(usage, type),
            state.Working && double.IsFinite(rate) ? rate : null
        );
    }
}
