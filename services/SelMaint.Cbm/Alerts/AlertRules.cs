using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Platform;

namespace SelMaint.Cbm.Alerts;

internal static class AlertRules
{
    public static string IdOf(string asset, CycleCondition cycle) =>
        StableId.Of("alert", asset, cycle.Component, cycle.StartedAt?.UtcTicks ?? -1);

    /// <summary>The cycle's alert after this report. It is the very one passed in if nothing has changed.</summary>
    public static Alert? After(Alert? before, string asset, CycleCondition cycle)
    {
        var after = cycle.Crossing is not { } crossing
            ? before is null
                ? null
                : before with
                {
                    Status = AlertStatus.Withdrawn,
                    ClosedAt = null,
                }
            : new Alert
            {
                Id = IdOf(asset, cycle),
                Asset = asset,
                Component = cycle.Component,
                Cycle = crossing.Cycle,
                Time = crossing.Time,
                Meter = crossing.Meter,
                CycleReliability = crossing.CycleReliability,
                Threshold = crossing.Threshold,
                Recommend = crossing.Recommend,
                Status = cycle.EndedAt is null ? AlertStatus.Open : AlertStatus.Closed,
                ClosedAt = cycle.EndedAt,
                Revision = before?.Revision ?? 0,
            };
        return after is null || after == before ? before : after with { Revision = after.Revision + 1 };
    }
}
