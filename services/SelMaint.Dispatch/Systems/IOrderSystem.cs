using SelMaint.Contracts.Api;
using SelMaint.Contracts.Results;
using SelMaint.Domain.Work;

namespace SelMaint.Dispatch.Systems;

/// <summary>A work-order system. Whatever goes wrong is a <see cref="Deliveries.DeliveryFailedException"/>.</summary>
internal interface IOrderSystem
{
    /// <summary>Those of the tasks that it has, by their references.</summary>
    Task<Dictionary<string, ExternalTask>> LookAsync(IReadOnlyList<WorkTask> tasks);

    /// <summary>Makes the changes, or fails if one of the tasks to be cancelled has started meanwhile.</summary>
    Task ApplyAsync(OrderChange change);

    /// <summary>Tells people something without ordering work, unless they have been told.</summary>
    Task NotifyAsync(OrderNotice notice);
}

/// <param name="Description">The task's HTML, in which the crew says what it did.</param>
internal sealed record ExternalTask(WorkStatus Status, string ExternalId, string? Description, DateTimeOffset? DoneAt);

/// <summary>Changes to the tasks of one trigger.</summary>
internal sealed record OrderChange(
    WorkTrigger Trigger,
    List<WorkTask> Create,
    List<WorkTask> Update,
    List<WorkTask> Cancel
)
{
    public List<WorkTask> Tasks => [.. Cancel, .. Update, .. Create];
}

internal sealed record OrderNotice(WorkTrigger Trigger, Plan Result)
{
    public string Reference => WorkTask.KeyOf(Result.Id);

    public string Title => $"No plan for {Trigger.Title}";

    public string Text =>
        $"{Title}. {Result.Diagnosis?.Summary ?? Result.Reason} No work is ordered. "
        + $"See {Result.Id} in SelMaint. [{Reference}]";
}
