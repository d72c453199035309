namespace SelMaint.Contracts.Problems;

/// <summary>Where a fleet gets an asset's usage from.</summary>
public enum UsageSource
{
    Meter,

    /// <summary>Usage is the time that has passed, in hours or in days.</summary>
    Calendar,
}

/// <summary>What the usage of a design's assets is counted in, and how. Solving ignores it.</summary>
public sealed record UsageSettings
{
    internal const string Hours = "h";
    internal const string Days = "days";

    /// <summary>Any word. Under <see cref="UsageSource.Calendar"/> it is <c>h</c> or <c>days</c>.</summary>
    public string? Unit { get; init; }

    public UsageSource Source { get; init; }

    /// <summary>The most that a meter can rise in a day, as the design gives it.</summary>
    public double? MaxPerDay { get; init; }

    /// <summary><see cref="MaxPerDay"/>, or 24 for hours where that is not given.</summary>
    public double? EffectiveMaxPerDay => MaxPerDay ?? (Unit == Hours ? 24 : null);
}
