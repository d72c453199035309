using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Alerts;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>Where a walk through an asset's facts begins: at its registration, or at a checkpoint.</summary>
/// <param name="checkpoint">Null for the registration.</param>
public sealed class AssetOrigin(Design design, string asset, Registered registered, Checkpoint? checkpoint = null)
{
    private const double HoursPerDay = 24;

    private readonly Dictionary<string, string?> serials = (registered.Registration.Components ?? [])
        .Where(start => start.Serial is not null)
        .ToDictionary(start => start.Id, start => start.Serial);

    public Design Design => design;

    public string Asset => asset;

    /// <summary>Each as it was at the registration.</summary>
    public IReadOnlyList<Component> Components { get; } = registered.Registration.ComponentsUnder(design);

    public Checkpoint? Checkpoint => checkpoint;

    /// <summary>From when on the next late facts are likely to be dated, if any are likely.</summary>
    internal DateTimeOffset? ExpectsLateFrom { get; init; }

    internal Registration Registration => registered.Registration;

    /// <summary>A design that needs the start is refused while an asset lacks it, unless the two cross.</summary>
    internal DateTimeOffset Start => Registration.Since ?? registered.At;

    internal DateTimeOffset FactsFrom => checkpoint?.Time ?? DateTimeOffset.MinValue;

    internal MeterState Meter => checkpoint?.Meter ?? MeterState.Fitted(Registration.Meter, 0);

    internal double Usage => Meter.Usage;

    internal ReadingState Readings =>
        checkpoint switch
        {
            null => new ReadingState(Registration.Meter, Registration.Since),
            { Calendar: null, Readings: { } readings } => readings,
            _ => new ReadingState(Meter.Reading, null),
        };

    /// <summary>Null if usage comes from a meter.</summary>
    internal UsageCalendar? Calendar
    {
        get
        {
            if (!design.CountsCalendar)
            {
                return null;
            }

            var perDay = design.Definition.Usage!.Unit == "h" ? HoursPerDay : 1;
            return checkpoint switch
            {
                null => new UsageCalendar(Start, perDay, Registration.Meter, 0),
                { Calendar: { } same } when same.UnitsPerDay == perDay => same,
                _ => new UsageCalendar(checkpoint.Time, perDay, Meter.Reading, Meter.Usage),
            };
        }
    }

    internal TrackedComponent TrackedAt(int position)
    {
        var component = Components[position];
        var type = design.TypeAt(position);
        if (checkpoint?.Components.GetValueOrDefault(component.Id) is { } tracked)
        {
            return UnderType(tracked, type);
        }

        // A component that the design has gained since the checkpoint starts there as the design says.
        return new TrackedComponent(component.State, Usage)
        {
            Serial = serials.GetValueOrDefault(component.Id),
            Limits = LimitCounter.AllOf(component, type, checkpoint?.Time ?? Start),
        };
    }

    /// <summary>A sealed checkpoint may be older than the design, and know other actions and limits.</summary>
    private TrackedComponent UnderType(TrackedComponent tracked, ComponentType type)
    {
        if (tracked.Crossing is { } crossing && (crossing.Action is null || !type.HasAction(crossing.Action)))
        {
            var action = RecommendedAction.For(crossing.Recommend, type, tracked.State);
            tracked = tracked with { Crossing = crossing with { Action = action?.Id } };
        }

        var hasNoLimits = type.Limits.Count == 0;
        return hasNoLimits && tracked.Limits is null
            ? tracked
            : tracked with
            {
                Limits = hasNoLimits ? null : [.. type.Limits.Select(CounterOf)],
            };

        // A new limit counts as it would at a registration: from the age, or from the start.
        LimitCounter CounterOf(HardLimit limit) =>
            tracked.Limits?.FirstOrDefault(each =>
                each.Id == limit.Id && each.CountedFrom.HasValue == limit.Days.HasValue
            ) ?? LimitCounter.Of(limit, limit.Days is null ? tracked.State.Age : 0, tracked.CycleUsage, Start);
    }
}
