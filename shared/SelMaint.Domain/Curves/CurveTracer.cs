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
    private readonly RecentUse recentUse;
    private TrackedComponent tracked;
    private int nextCell;

    /// <param name="endUsage">Where the history ends, which sets the spacing.</param>
    private CurveTracer(AssetOrigin origin, int position, double endUsage)
    {
        this.origin = origin;
        this.position = position;
        this.endUsage = Math.Max(endUsage, origin.Usage);
        timeline = new Timeline(origin);
        recentUse = new RecentUse(origin);
        tracked = origin.TrackedAt(position);
        type = origin.Design.TypeAt(position);

        // With a policy, every sample would cost a search for the threshold.
        withoutPolicy = type with { Policy = null };
    }

    /// <param name="present">The asset as it is now.</param>
    public static async Task<Curve> TraceAsync(
        IAssetStore store,
        AssetOrigin origin,
        int position,
        AssetView present,
        CancellationToken cancellation
    )
    {
        var tracer = new CurveTracer(origin, position, present.Usage);
        var selection = new FactSelection(Component: origin.Components[position].Id);
        await foreach (var page in new FactPages(store, origin, []).ReadAsync(present.LastFactAt ?? default, selection))
        {
            cancellation.ThrowIfCancellationRequested();
            tracer.Add(page);
        }

        return tracer.Finish();
    }

    private void Add(FactPage page)
    {
        var segment = timeline.Walk(page);
        segment.Rises.ForEach(recentUse.Add);
        foreach (var happening in segment.EventsOf(position).Where(each => !each.IsOutOfRange))
        {
            Apply(happening);
        }
    }

    private Curve Finish()
    {
        DrawUntil(endUsage);
        var now = tracked.At(Math.Max(endUsage, tracked.AtUsage), type);
        points.Add(PointAt(now.AtUsage));
        var left = now.UsageToThreshold(type);
        var ahead = Math.Max(
            left < MeterReadings.Largest ? ForecastPastThreshold * left : 0,
            ShortestForecastShare * (endUsage - origin.Usage)
        );
        var inService = timeline.RetiredAt is null;
        var calendar = timeline.Calendar;
        var expectedAt = calendar is null ? recentUse.TimeAfter(left) : calendar.TimeOf(now.AtUsage + left);
        var forecast = Enumerable
            .Range(0, now.State.Working && inService && ahead > 0 ? ForecastCells + 1 : 0)
            .Select(cell => PointAt(now.AtUsage + (ahead * cell / ForecastCells)));
        return new Curve(
            points,
            [.. forecast],
            [.. events],
            [.. sensors.Select(sensor => new SensorCurve(sensor.Key, sensor.Value.Samples()))],
            origin.Checkpoint?.Time,
            calendar?.UnitsPerDay ?? recentUse.PerDay,
            inService && left > 0 ? expectedAt : null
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
