using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Events;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform;

namespace SelMaint.Dispatch.Orders;

/// <summary>The work that one plan or alert asks of a subscription's system.</summary>
/// <param name="Subject">The id of the plan or alert.</param>
/// <param name="NotBefore">When it may first go out.</param>
internal sealed record Demand(
    Occasion Occasion,
    string Subject,
    IReadOnlyList<(Job Job, IReadOnlyList<string> Choices)> Jobs,
    DateTimeOffset NotBefore
)
{
    /// <summary>
    /// What happened longer ago than this may be history that is being loaded, with later events still to come.
    /// </summary>
    public static readonly TimeSpan Recent = TimeSpan.FromHours(1);

    /// <summary>A result that holds no plan, of which people are to be told.</summary>
    public Plan? OrderNotice { get; init; }

    public static Occasion BreakOf(Plan plan) =>
        new(
            StableId.Of("break", plan.Asset, plan.MissionEndedAt.UtcTicks),
            plan.Asset,
            plan.MissionEndedAt,
            $"{plan.Asset}: break after mission {plan.Mission}"
        );

    /// <summary>
    /// All that is wanted for an asset now. What was known before the subscription was made is not its concern.
    /// </summary>
    public static List<Demand> Of(Subscriber subscriber, KnownPlan? inForce, IEnumerable<KnownAlert> openAlerts)
    {
        var components = (inForce?.Components ?? []).ToDictionary(component => component.Id);
        var demands = new List<Demand>();
        if (
            inForce is not null
            && inForce.ReceivedAt >= subscriber.CreatedAt
            && subscriber.Settings.Wants(inForce.Type)
        )
        {
            demands.Add(OfPlan(inForce, components, subscriber));
        }

        var planned = demands.SelectMany(demand => demand.Jobs, (_, each) => each.Job.Component).ToHashSet();
        demands.AddRange(
            openAlerts
                .Where(known =>
                    known.ReceivedAt >= subscriber.CreatedAt && subscriber.Settings.Wants(EventTypes.Of<AlertRaised>())
                )
                .Where(known =>
                    !(planned.Contains(known.Alert.Component) && known.Alert.Time <= inForce!.Plan.MissionEndedAt)
                )
                .Select(known => OfAlert(known, components.GetValueOrDefault(known.Alert.Component), subscriber))
        );
        return demands;
    }

    private static Demand OfPlan(
        KnownPlan known,
        Dictionary<string, ComponentChoices> components,
        Subscriber subscriber
    )
    {
        var plan = known.Plan;
        var schedule = plan.Schedule.ToLookup(stint => stint.Component);
        var actions = known.Type == EventTypes.Of<PlanPublished>() ? plan.Actions : [];
        var byPerson = plan.Approval is not null || plan.Replan is not null;
        return new Demand(
            BreakOf(plan),
            plan.Id,
            [
                .. actions.Select(action =>
                    (JobOf(action), components.GetValueOrDefault(action.Component)?.Actions ?? [])
                ),
            ],
            byPerson ? DateTimeOffset.MinValue : Settled(plan.MissionEndedAt, known.ReceivedAt, subscriber)
        )
        {
            OrderNotice = known.Type == EventTypes.Of<PlanNotice>() ? plan : null,
        };

        Job JobOf(PlannedAction action)
        {
            var stints = schedule[action.Component]
                .DefaultIfEmpty(new ScheduledTask(action.Component, 1, 0, action.Duration))
                .ToList();
            return new Job(
                action.Component,
                action.Action,
                IsCorrective: components.GetValueOrDefault(action.Component)?.Working == false,
                plan.DateOf(stints.Min(stint => stint.Start)),
                plan.DateOf(stints.Max(stint => stint.End)),
                action.Duration,
                plan.Crew > 1 ? string.Join(" and ", stints.Select(stint => stint.Person).Distinct().Order()) : null
            );
        }
    }

    private static Demand OfAlert(KnownAlert known, ComponentChoices? component, Subscriber subscriber)
    {
        var alert = known.Alert;
        return new Demand(
            new Occasion(
                alert.Id,
                alert.Asset,
                alert.Time,
                $"{alert.Asset}: {alert.Component} has reached its reliability threshold"
            ),
            alert.Id,
            [
                (
                    new Job(alert.Component, alert.Recommend.ToString().ToLowerInvariant(), IsCorrective: false),
                    component?.Actions ?? []
                ),
            ],
            Settled(alert.Time, known.ReceivedAt, subscriber)
        );
    }

    private static DateTimeOffset Settled(
        DateTimeOffset happenedAt,
        DateTimeOffset receivedAt,
        Subscriber subscriber
    ) =>
        receivedAt - happenedAt > Recent && subscriber.Settings.HistoryDelaySeconds is > 0 and var delay
            ? receivedAt.AddSeconds(delay)
            : DateTimeOffset.MinValue;
}
