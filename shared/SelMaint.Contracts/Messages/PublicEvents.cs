using System.Text.Json.Serialization;
using SelMaint.Contracts.Results;

namespace SelMaint.Contracts.Messages;

/// <summary>An event that outside programs may subscribe to.</summary>
public abstract record PublicEvent
{
    private protected PublicEvent()
    {
    }

    /// <summary>The event's versioned name, which is also its routing key.</summary>
    [JsonPropertyOrder(-1)]
    public string Type => MessageAttribute.Of(GetType()).Type;
}

/// <summary>A component reached its threshold. Published once per component and cycle.</summary>
[Message("selmaint.alert.raised.v1", IsPublic = true)]
public sealed record AlertRaised(Alert Alert) : PublicEvent;

/// <summary>An alert was closed, withdrawn, reopened or corrected.</summary>
[Message("selmaint.alert.changed.v1", IsPublic = true)]
public sealed record AlertChanged(Alert Alert) : PublicEvent;

/// <summary>A break has a plan, or a new revision of it. An infeasible result is published too.</summary>
[Message("selmaint.plan.published.v1", IsPublic = true)]
public sealed record PlanPublished(Plan Plan) : PublicEvent;

/// <summary>The end of the mission that this plan was made for has been retracted.</summary>
[Message("selmaint.plan.withdrawn.v1", IsPublic = true)]
public sealed record PlanWithdrawn(Plan Plan) : PublicEvent;
