using System.Text.Json.Serialization;
using SelMaint.Contracts.Results;

namespace SelMaint.Contracts.Messages;

/// <summary>An event that outside programs may subscribe to.</summary>
public abstract record PublicEvent
{
    private protected PublicEvent() { }

    /// <summary>The event's versioned name, which is also its routing key.</summary>
    [JsonPropertyOrder(-1)]
    public string Type => MessageAttribute.Of(GetType()).Type;
}

/// <summary>A component reached its threshold. Published once per component and cycle.</summary>
[Message("selmaint.alert.raised.v1", IsPublic = true)]
public sealed record AlertRaised(Alert Alert) : PublicEvent
{
    /// <summary>The ids of all the actions of the component's type, for checking reports of other work.</summary>
    public IReadOnlyList<string>? Actions { get; init; }

    /// <summary>
    /// Whether an upgrade or an acknowledgement caused it, and not the asset. It then orders no work.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OrdersNothing { get; init; }
}

/// <summary>An alert was closed, withdrawn, reopened, corrected or acknowledged.</summary>
[Message("selmaint.alert.changed.v1", IsPublic = true)]
public sealed record AlertChanged(Alert Alert) : PublicEvent
{
    /// <summary>The ids of all the actions of the component's type, for checking reports of other work.</summary>
    public IReadOnlyList<string>? Actions { get; init; }

    /// <summary>
    /// Whether an upgrade or an acknowledgement caused it, and not the asset. It then orders no work.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OrdersNothing { get; init; }
}

/// <summary>A hard limit is near. Published once each time that a component comes within its warning.</summary>
[Message("selmaint.limit.due.v1", IsPublic = true)]
public sealed record LimitDue(LimitNotice Notice) : PublicEvent;

/// <summary>Something happened to one revision of a break's plan.</summary>
public abstract record PlanEvent : PublicEvent
{
    private protected PlanEvent(Plan plan) => Plan = plan;

    public Plan Plan { get; init; }

    /// <summary>Counts the plan events of one asset from 1, so that they can be put in order.</summary>
    public long Sequence { get; init; }

    /// <summary>What could be done in this break, for checking reports of work that differs from the plan.</summary>
    public IReadOnlyList<ComponentChoices> Components { get; init; } = [];
}

/// <param name="Working">At the end of the mission.</param>
/// <param name="Actions">The ids of all the actions of its type.</param>
public sealed record ComponentChoices(string Id, bool Working, IReadOnlyList<string> Actions);

/// <summary>A break has a plan to follow, or a new revision of it: at once, or when it has been approved.</summary>
[Message("selmaint.plan.published.v1", IsPublic = true)]
public sealed record PlanPublished(Plan Plan) : PlanEvent(Plan);

/// <summary>A plan waits for approval.</summary>
[Message("selmaint.plan.proposed.v1", IsPublic = true)]
public sealed record PlanProposed(Plan Plan) : PlanEvent(Plan);

/// <summary>A person has decided that a plan is not to be followed.</summary>
[Message("selmaint.plan.rejected.v1", IsPublic = true)]
public sealed record PlanRejected(Plan Plan) : PlanEvent(Plan);

/// <summary>A break has no plan: its problem is infeasible, or the time limit came first.</summary>
[Message("selmaint.plan.notice.v1", IsPublic = true)]
public sealed record PlanNotice(Plan Plan) : PlanEvent(Plan);

/// <summary>The end of the mission that this plan was made for has been retracted.</summary>
[Message("selmaint.plan.withdrawn.v1", IsPublic = true)]
public sealed record PlanWithdrawn(Plan Plan) : PlanEvent(Plan);
