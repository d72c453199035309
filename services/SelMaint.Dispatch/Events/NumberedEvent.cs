using System.Diagnostics;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Events;

/// <summary>
/// A public event, with its place in a stream that is numbered from 1: that of one alert, of one limit's notice, or of
/// one asset's plans.
/// </summary>
internal sealed record NumberedEvent(string Type, string Asset, long Sequence, DateTimeOffset Time)
{
    public Alert? Alert { get; init; }

    public Plan? Plan { get; init; }

    public IReadOnlyList<ComponentChoices> Components { get; init; } = [];

    /// <summary>Of the alerted component's type.</summary>
    public IReadOnlyList<string>? Actions { get; init; }

    public LimitNotice? Limit { get; init; }

    public bool OrdersNothing { get; init; }

    public string? TraceParent { get; init; } = Activity.Current?.Id;

    internal string Stream => Alert?.Id ?? Limit?.Id ?? StableId.Of("plans", Asset);

    internal string Subject => Alert?.Id ?? Limit?.Id ?? Plan!.Id;

    internal string Id => StableId.Of("event", Subject, Type, Sequence);

    public static NumberedEvent Of(PublicEvent news, DateTimeOffset now) =>
        news switch
        {
            AlertRaised raised => Of(raised.Type, raised.Alert, raised.Actions, now) with
            {
                OrdersNothing = raised.OrdersNothing,
            },
            AlertChanged changed => Of(changed.Type, changed.Alert, changed.Actions, now) with
            {
                OrdersNothing = changed.OrdersNothing,
            },
            LimitDue(var notice) => new(news.Type, notice.Asset, 1, now) { Limit = notice },
            PlanEvent about => new(news.Type, about.Plan.Asset, about.Sequence, now)
            {
                Plan = about.Plan,
                Components = about.Components,
            },
            _ => throw new UnreachableException(),
        };

    /// <summary>As a CloudEvent in the structured JSON form.</summary>
    public string ToCloudEvent() =>
        Stored.Json(
            new
            {
                Specversion = "1.0",
                Id,
                Source = "urn:selmaint",
                Type,
                Subject = Asset,
                Time,
                Datacontenttype = "application/json",
                Ordersnothing = OrdersNothing ? true : (bool?)null,
                Data = (object?)Alert ?? (object?)Limit ?? Plan,
            }
        );

    private static NumberedEvent Of(string type, Alert alert, IReadOnlyList<string>? actions, DateTimeOffset now) =>
        new(type, alert.Asset, alert.Revision, now) { Alert = alert, Actions = actions };
}
