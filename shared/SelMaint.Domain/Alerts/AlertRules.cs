using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;

namespace SelMaint.Domain.Alerts;

/// <summary>What is kept for a cycle that the fleet has reported on.</summary>
/// <param name="AssetVersion">Of the newest report.</param>
/// <param name="Alert">Null where a correction overtook the report that it corrects.</param>
public sealed record AlertRecord(long AssetVersion, Alert? Alert);

/// <param name="Event">Null if there is nothing to tell.</param>
public sealed record AlertUpdate(AlertRecord Record, PublicEvent? Event);

/// <summary>Keeps one alert for each cycle in step with the newest report on it, in whatever order they come.</summary>
public static class AlertRules
{
    // They travel in every event about the alert.
    private const int MaxAcknowledgements = 100;

    public static string IdOf(string asset, CycleCondition cycle) =>
        StableId.Of("alert", asset, cycle.Component, cycle.StartedAt?.UtcTicks ?? -1);

    /// <returns>Null if a report at least as new has been acted on.</returns>
    public static AlertUpdate? Apply(AlertRecord? stored, ConditionChanged report, CycleCondition cycle)
    {
        if (stored?.AssetVersion >= report.AssetVersion)
        {
            return null;
        }

        var before = stored?.Alert;
        var after = Reported(before, report.Asset, cycle);
        if (after is null || !IsNews(before, after))
        {
            return new AlertUpdate(new AlertRecord(report.AssetVersion, after), null);
        }

        after = after with { Revision = after.Revision + 1 };
        PublicEvent news = before is null
            ? new AlertRaised(after) { Actions = cycle.Actions, OrdersNothing = report.IsRestatement }
            : new AlertChanged(after) { Actions = cycle.Actions, OrdersNothing = report.IsRestatement };
        return new AlertUpdate(new AlertRecord(report.AssetVersion, after), news);
    }

    /// <summary>Records that a person has seen the alert. Its status and its work stay as they are.</summary>
    /// <returns>Null if that person's last word on it was the same.</returns>
    /// <exception cref="ConflictException">It has as many acknowledgements as are kept.</exception>
    public static AlertChanged? Acknowledge(Alert alert, Acknowledgement acknowledgement)
    {
        var earlier = alert.Acknowledgements ?? [];
        if (earlier is [.., var last] && last with { At = acknowledgement.At } == acknowledgement)
        {
            return null;
        }

        if (earlier.Count >= MaxAcknowledgements)
        {
            throw new ConflictException(
                $"The alert already has {MaxAcknowledgements} acknowledgements, which is the most."
            );
        }

        var after = alert with { Acknowledgements = [.. earlier, acknowledgement], Revision = alert.Revision + 1 };
        return new AlertChanged(after) { OrdersNothing = true };
    }

    private static Alert? Reported(Alert? before, string asset, CycleCondition cycle)
    {
        if (cycle.Crossing is not { } crossing)
        {
            return before is null ? null : before with { Status = AlertStatus.Withdrawn, ClosedAt = null };
        }

        return new Alert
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
            Action = crossing.Action,
            Status = cycle.EndedAt is null ? AlertStatus.Open : AlertStatus.Closed,
            ClosedAt = cycle.EndedAt,
            Acknowledgements = before?.Acknowledgements,
            Revision = before?.Revision ?? 0,
        };
    }

    // The action matters only while it is still to be done. An alert stored without one gains it in silence, so that
    // an upgrade orders nothing.
    private static bool IsNews(Alert? before, Alert after) =>
        before is { Status: AlertStatus.Open, Action: not null }
            ? after != before
            : after with { Action = before?.Action } != before;
}
