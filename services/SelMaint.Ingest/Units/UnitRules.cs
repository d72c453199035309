using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Units;

/// <summary>An asset's meter, or one sensor. What it lacks is empty.</summary>
internal sealed record Gauge(string Asset, string Component, string Sensor)
{
    public static Gauge Of(Fact reading) => new(reading.Asset, reading.Component ?? "", reading.Sensor ?? "");

    public override string ToString() =>
        Sensor == ""
            ? $"the meter of {Names.Quote(Asset)}"
            : $"the sensor {Names.Quote(Sensor)} of {Names.Quote(Asset)}";
}

/// <summary>
/// Converts readings that state a unit to their design's. Where the design names none there is nothing to convert to,
/// so the first unit that a gauge states stands, and any other is refused.
/// </summary>
/// <param name="designs">By asset, for those that are registered.</param>
/// <param name="firstStated">The units that stand so far.</param>
internal sealed class UnitRules(IReadOnlyDictionary<string, DesignUnits> designs, Dictionary<Gauge, string> firstStated)
{
    // No design counts a life in these, so to take them as they are would age an asset at many times its rate.
    private static readonly string[] TooSmallForUsage = ["ms", "s", "min", "mm", "cm", "m", "ft"];

    /// <summary>The gauges that have stated their first unit here.</summary>
    public Dictionary<Gauge, string> Added { get; } = [];

    /// <summary>The facts of one message or request, all or none.</summary>
    /// <exception cref="InputException">A unit cannot be converted.</exception>
    public List<StatedFact> Convert(IEnumerable<StatedFact> stated)
    {
        var adding = new Dictionary<Gauge, string>();
        var converted = stated
            .Select(each => each.Unit?.Trim() is { Length: > 0 } unit ? Convert(each.Fact, unit, adding) : each)
            .ToList();
        foreach (var (gauge, unit) in adding)
        {
            firstStated[gauge] = unit;
            Added[gauge] = unit;
        }

        return converted;
    }

    private static InputException Refusal(Fact reading, string unit, string cause) =>
        new("unit", $"{Gauge.Of(reading)} is in {Names.Quote(unit)}, {cause}");

    private static Fact InUnit(Fact reading, string unit, string wanted)
    {
        if (Unit.AreSame(unit, wanted))
        {
            return reading;
        }

        var value = reading.Value ?? reading.Meter!.Value;

        // SenML writes % for a ratio of 1, and everybody else for a hundredth.
        var known = unit == "%" ? null : Unit.Named(unit);
        if (known is not { } from || Unit.Named(wanted) is not { } to || from.Quantity != to.Quantity)
        {
            throw Refusal(reading, unit, $"which cannot be converted to the design's {Names.Quote(wanted)}");
        }

        if (Math.Abs(value) > Unit.LargestValue)
        {
            throw Refusal(reading, unit, "and its value is too large to convert");
        }

        return reading.Kind == FactKind.Meter
            ? reading with
            {
                Meter = from.Convert(value, to),
            }
            : reading with
            {
                Value = from.Convert(value, to),
            };
    }

    private StatedFact Convert(Fact reading, string unit, Dictionary<Gauge, string> adding)
    {
        if (Names.FaultInId(unit) is { } fault)
        {
            throw new InputException("unit", fault);
        }

        var design = designs.GetValueOrDefault(reading.Asset);
        var wanted = design?.Wanted(reading) ?? [null];
        if (wanted.OfType<string>().ToList() is [var first, ..] named)
        {
            return named.TrueForAll(other => Unit.AreSame(first, other))
                ? new(InUnit(reading, unit, first), first)
                : throw Refusal(reading, unit, "but the design's types want it in different units; name its component");
        }

        if (wanted.Count > 0)
        {
            RequireUnchanged(reading, unit, adding, isRegistered: design is not null);
        }

        return new(reading, unit);
    }

    private void RequireUnchanged(Fact reading, string unit, Dictionary<Gauge, string> adding, bool isRegistered)
    {
        var isMeter = reading.Kind == FactKind.Meter;
        var field = isMeter ? "usage.unit" : "a unit for that sensor";
        var remedy = isRegistered
            ? $"give its design {field}, and it is converted"
            : $"register the asset under a design that has {field}, and it is converted";
        if (isMeter && Array.Exists(TooSmallForUsage, small => Unit.AreSame(small, unit)))
        {
            throw Refusal(reading, unit, $"and nothing says what its usage is counted in; {remedy}");
        }

        var gauge = Gauge.Of(reading);
        if ((firstStated.GetValueOrDefault(gauge) ?? adding.GetValueOrDefault(gauge)) is not { } before)
        {
            adding[gauge] = unit;
        }
        else if (!Unit.AreSame(before, unit))
        {
            throw Refusal(reading, unit, $"but was in {Names.Quote(before)} before; {remedy}");
        }
    }
}
