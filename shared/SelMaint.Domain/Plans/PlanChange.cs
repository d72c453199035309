using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Plans;

/// <summary>What to store of a break's plans, and whether to tell anyone.</summary>
/// <param name="Plan">The latest revision as it now stands.</param>
public sealed record PlanChange(Plan Plan, bool IsAnnounced)
{
    /// <summary>The revision that <see cref="Plan"/> takes the place of, marked as such.</summary>
    public Plan? Superseded { get; init; }

    /// <param name="problem">What the plan solves.</param>
    /// <param name="sequence">The event's number among its asset's plan events.</param>
    public PlanEvent ToEvent(Problem problem, long sequence)
    {
        PlanEvent news = Plan switch
        {
            { Standing: PlanStanding.Withdrawn } => new PlanWithdrawn(Plan),
            { CanBeFollowed: false } => new PlanNotice(Plan),
            { Approval.Status: ApprovalStatus.Pending } => new PlanProposed(Plan),
            { Approval.Status: ApprovalStatus.Rejected } => new PlanRejected(Plan),
            _ => new PlanPublished(Plan),
        };
        var actions = problem.Types.ToDictionary(type => type.Key, type => type.Value.ActionIds());
        var choices = problem.Components.Select(each => new ComponentChoices(
            each.Id,
            each.State.Working,
            actions[each.Type]
        ));
        return news with { Sequence = sequence, Components = [.. choices] };
    }
}
