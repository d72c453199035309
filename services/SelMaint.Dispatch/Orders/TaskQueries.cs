using SelMaint.Contracts.Api;
using SelMaint.Domain.Work;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>Reads the stored tasks across subscriptions.</summary>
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

    public static async Task<List<WorkTask>> NotStartedAsync(Transaction transaction, string asset)
    {
        var tasks = await transaction.QueryAsync<string>(
            "SELECT task FROM dispatch_tasks WHERE asset = @asset AND status IN ('Unsent', 'Open')",
            new { asset }
        );
        return tasks.ConvertAll(Stored.Parse<WorkTask>);
    }

    private static TaskEntry EntryOf(WorkTask task) =>
        new(
            task.Reference,
            task.Subscription,
            task.Trigger.Asset,
            task.Subject,
            task.Job.Component,
            task.Job.Action,
            task.Status,
            task.CreatedAt,
            task.ExternalId,
            task.Note
        );
}
