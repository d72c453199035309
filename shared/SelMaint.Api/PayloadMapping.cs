namespace SelMaint.Contracts.Api;

/// <summary>A product whose messages SelMaint knows how to read.</summary>
public enum MappingPreset
{
    Telegraf,
    ThingsBoard,
    Kepware,
    NodeRed,
    SignalK,
}

/// <summary>
/// Where a gateway's JSON holds its readings. A path is JSONPath (RFC 9535), and one that ends in <c>~</c> gives the
/// name of the field that it selects. What is given replaces the preset's, and an empty text switches that off.
/// </summary>
public sealed record PayloadMapping
{
    public MappingPreset? Preset { get; init; }

    /// <summary>A path. Each value that it selects is a reading.</summary>
    public string? Value { get; init; }

    /// <summary>A path.</summary>
    public string? Time { get; init; }

    /// <summary>A path, or the id itself.</summary>
    public string? Asset { get; init; }

    /// <summary>A path, or the id itself.</summary>
    public string? Component { get; init; }

    /// <summary>A path, or the name itself. <c>meter</c> is the asset's meter.</summary>
    public string? Sensor { get; init; }

    /// <summary>A path to a name that says several of these at once, such as <c>Ships.fulmar.engine.oil</c>.</summary>
    public string? Name { get; init; }

    /// <summary>Patterns that take such a name apart, such as <c>+.{asset}.{component}.{sensor}</c>.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>A path.</summary>
    public string? Quality { get; init; }

    /// <summary>The qualities that are good, where the usual ones do not hold. Any other is bad.</summary>
    public IReadOnlyList<string>? Good { get; init; }

    /// <summary>A path, or the unit itself.</summary>
    public string? Unit { get; init; }

    /// <summary>Our asset's id for each of their ids that differs from it.</summary>
    public IReadOnlyDictionary<string, string>? Assets { get; init; }

    /// <summary>The same for components.</summary>
    public IReadOnlyDictionary<string, string>? Components { get; init; }

    /// <summary>The same for sensors, by their whole name or the sensor's part of it.</summary>
    public IReadOnlyDictionary<string, string>? Sensors { get; init; }

    /// <summary>The unit of each of our sensors, or of <c>meter</c>, where the messages state none.</summary>
    public IReadOnlyDictionary<string, string>? Units { get; init; }

    /// <summary>Patterns for the names or sensors to pass over.</summary>
    public IReadOnlyList<string>? Ignore { get; init; }
}
