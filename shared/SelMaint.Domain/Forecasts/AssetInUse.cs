using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Forecasts;

/// <summary>An asset's present state, and how it is used.</summary>
/// <param name="UsagePerDay">Null if nothing shows it.</param>
/// <param name="UsageSinceBreak">Null if none of its missions is known to have ended.</param>
public sealed record AssetInUse(string Id, Design Design, AssetView View, double? UsagePerDay, double? UsageSinceBreak)
{
    /// <summary>Where breaks follow the calendar, this says when the next one is, whatever the rate of use.</summary>
    public double? DaysSinceBreak { get; init; }
}
