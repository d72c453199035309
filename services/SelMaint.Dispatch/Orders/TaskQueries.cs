using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>Reads the stored tasks for the API.</summary>
internal static class TaskQueries
{
    public static Task<Page<TaskEntry>> ListAsync(
        Store store,
        string? subscription,
        string? asset,
        WorkStatus? status,
        PageRequest page
    ) =>
        new Listing("dispatch_tasks", "task", "created_at#", "subscription", "reference")
            .WhereEquals("subscription", subscription)
            .WhereEquals("asset", asset)
            .WhereEquals("status", status?.ToString())
            .Descending()
            .ReadAsync(store, page, (string json) => EntryOf(Stored.Parse<WorkTask>(json)));

    private static TaskEntry EntryOf(WorkTask task) =>
        new(
            task.Reference,
            task.Subscription,
            task.Occasion.Asset,
            task.Subject,
            task.Job.Component,
            task.Job.Action,
            task.Status,
            task.CreatedAt,
            task.ExternalId,
            task.Note
        );
}
