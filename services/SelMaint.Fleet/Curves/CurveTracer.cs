using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Components;

namespace SelMaint.Fleet.Curves;

/// <summary>
/// Takes one component through its facts by the fleet's own rules, and keeps a bounded number of points on the way.
/// </summary>
/// <param name="endUsage">Where the history ends, which sets the spacing.</param>
internal sealed class CurveTracer(ComponentType type, ComponentTrack track, double startUsage, double endUsage)
{
    private const int Cells = 300;
    private const int ForecastCells = 40;
    private const int MaxEvents = 1_000;
    private const int MaxSensors = 24;
    private const double ForecastPastThreshold = 1.25;

    private static readonly TimeSpan RecentUse = TimeSpan.FromDays(30);

    // With a policy, every sample would cost a search for the threshold.
    private readonly ComponentType unwatched = type with { Policy = null };
    private readonly List<CurvePoint> points = [];
    private readonly Queue<CurveEvent> events = new();
    private readonly SortedDictionary<string, SensorTrace> sensors = new(StringComparer.OrdinalIgnoreCase);
    private readonly Queue<Moment> recentRises = new();
    private Moment? beforeRecentRises;
    private int nextCell;

    public void Pass(IEnumerable<Moment> rises, IEnumerable<ComponentEvent> happenings)
    {
        foreach (var rise in rises)
        {
            recentRises.Enqueue(rise);
            while (rise.Time - recentRises.Peek().Time >= RecentUse)
            {
                beforeRecentRises = recentRises.Dequeue();
            }
        }

        foreach (var happening in happenings)
        {
            Apply(happening);
        }
    }

    public Curve Finish(DateTimeOffset? since)
    {
        DrawUntil(endUsage);
        var now = track.At(Math.Max(endUsage, track.AtUsage), type);
        points.Add(PointAt(now.AtUsage));
        var left = now.UsageToThreshold(type);
        var rate = UsagePerDay();
        var ahead = Math.Max(double.IsFinite(left) ? ForecastPastThreshold * left : 0, (endUsage - startUsage) / 10);
        var forecast = Enumerable
            .Range(0, now.State.Working && ahead > 0 ? ForecastCells + 1 : 0)
            .Select(cell => PointAt(now.AtUsage + (ahead * cell / ForecastCells)));
        var lastRise = recentRises.LastOrDefault().Time;
        return new Curve(
            points,
            [.. forecast],
            [.. events],
            [.. sensors.Select(sensor => new SensorCurve(sensor.Key, sensor.Value.Samples()))],
            since,
            rate,
            left / rate is > 0 and var days && days < (DateTimeOffset.MaxValue - lastRise).TotalDays - 1
                ? lastRise.AddDays(days)
                : null
        );
    }

    private void Apply(ComponentEvent happening)
    {
        var (at, fact) = happening;
        DrawUntil(at.Usage);
        var before = fact.Kind == FactKind.Sensor ? null : PointAt(at.Usage);
        track = ComponentLife.Live(track, unwatched, new Stretch([], [happening], []), restate: false).Track;
        if (before is null)
        {
            Sample(fact.Sensor!, new CurveSample(at.Usage, at.Time, fact.Value!.Value));
            return;
        }

        events.Enqueue(new CurveEvent(at.Usage, at.Time, before.CycleReliability, fact.Action));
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
        if (sensors.Count < MaxSensors || ComponentLife.CovariateOf(type, sensor) >= 0)
        {
            sensors.TryAdd(sensor, new SensorTrace());
        }

        sensors.GetValueOrDefault(sensor)?.Add(nextCell, sample);
    }

    private void DrawUntil(double usage)
    {
        for (
            ;
            nextCell < Cells && startUsage + ((endUsage - startUsage) * nextCell / Cells) is var even && even < usage;
            nextCell++
        )
        {
            points.Add(PointAt(even));
        }
    }

    private CurvePoint PointAt(double usage)
    {
        var state = track.At(usage, type).State;
        var baseline =
            Math.Exp(type.Lifetime.LogHazardRate(state.Age))
            + Math.Exp(type.PropagatedLifetime?.LogHazardRate(state.Age) ?? double.NegativeInfinity);
        var rate = state.HazardFactor * state.ConditionFactor * baseline;
        return new CurvePoint(
            usage,
            track.CycleReliabilityAt(usage, type),
            state.Working && double.IsFinite(rate) ? rate : null
        );
    }

    private double? UsagePerDay()
    {
        var first = beforeRecentRises ?? recentRises.FirstOrDefault();
        var last = recentRises.LastOrDefault();
        return
            (last.Usage - first.Usage) / (last.Time - first.Time).TotalDays
                is > 0
                    and < double.PositiveInfinity
                    and var rate
            ? rate
            : null;
    }
}
