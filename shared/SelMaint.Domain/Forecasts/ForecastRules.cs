using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Forecasting;

namespace SelMaint.Domain.Forecasts;

/// <summary>Where each asset's forecast begins, and at what rate of use it goes on.</summary>
public static class ForecastRules
{
    private const int AssetsNamed = 5;
    private const int HoursPerDay = 24;

    /// <summary>The calendar's rate; else the known one; else a mission in the days that the design gives it.</summary>
    /// <returns>Null if there is none of those.</returns>
    public static double? RateOf(Problem design, double? known)
    {
        if (design.Usage is { Source: UsageSource.Calendar, Unit: var unit })
        {
            return unit == "h" ? HoursPerDay : 1;
        }

        var planned = FleetForecaster.MeanMission(design) / (design.BreakEveryDays ?? design.Mission.Days);
        return known ?? (planned is > 0 and < double.PositiveInfinity ? planned : null);
    }

    /// <exception cref="InputException">The fleet cannot be forecast as a whole.</exception>
    public static Forecast Finish(
        this Forecast forecast,
        IReadOnlyList<AssetInUse> fleet,
        DateTimeOffset start,
        CancellationToken cancellation
    )
    {
        if (fleet is [])
        {
            return forecast.Fail("No asset is in service.");
        }

        // A total that left them out would be too low.
        if (fleet.Where(asset => Rate(asset) is null).ToList() is [_, ..] unknown)
        {
            var named = string.Join(", ", unknown.Take(AssetsNamed).Select(asset => Names.Quote(asset.Id)));
            var others = unknown.Count > AssetsNamed ? $" and {unknown.Count - AssetsNamed:N0} more" : "";
            return forecast.Fail($"The meter readings of {named}{others} show no rate of use. Give a usage per day.");
        }

        var designs = fleet
            .Select(asset => asset.Design)
            .DistinctBy(design => (design.Id, design.Version))
            .ToDictionary(
                design => (design.Id, design.Version),
                design => new ForecastDesign(design.Id, design.Definition)
            );
        var result = FleetForecaster.Run(
            [.. fleet.Select(StartOf)],
            start,
            forecast.Request.Months,
            cancellation: cancellation
        );
        return forecast with { Status = ForecastStatus.Done, Result = result };

        double? Rate(AssetInUse asset) =>
            RateOf(asset.Design.Definition, asset.UsagePerDay ?? forecast.Request.UsagePerDay);

        ForecastAsset StartOf(AssetInUse asset) =>
            new(designs[(asset.Design.Id, asset.Design.Version)], asset.View.Problem.Components, Rate(asset)!.Value)
            {
                UsageSinceBreak = (asset.DaysSinceBreak * Rate(asset)) ?? asset.UsageSinceBreak,
                CycleReliabilities = [.. asset.View.Components.Select(component => component.CycleReliability)],
            };
    }

    public static Forecast Fail(this Forecast forecast, string reason) =>
        forecast with
        {
            Status = ForecastStatus.Failed,
            Reason = reason,
        };
}
