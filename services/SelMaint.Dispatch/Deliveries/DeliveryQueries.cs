using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>Reads the delivery log for the API.</summary>
internal static class DeliveryQueries
{
    private const string Columns = "subscription, asset, type, subject, status, failures, attempts, due_at";

    public static Task<Page<DeliveryEntry>> ListAsync(
        Store store,
        string? subscription,
        string? asset,
        string? subject,
        DeliveryStatus? status,
        PageRequest page
    ) =>
        new Listing("dispatch_deliveries", Columns, "created_at#", "id")
            .WhereEquals("subscription", subscription)
            .WhereEquals("asset", asset)
            .WhereEquals("subject", subject)
            .WhereEquals("status", status?.ToString())
            .Descending()
            .ReadAsync<DeliveryRow, DeliveryEntry>(store, page, EntryOf);

    public static async Task<DeliveryEntry?> FindAsync(Store store, string id)
    {
        var row = await store.FirstOrDefaultAsync<DeliveryRow>(
            $"SELECT id, created_at, {Columns} FROM dispatch_deliveries WHERE id = @id",
            new { id }
        );
        return row is null ? null : EntryOf(row);
    }

    /// <summary>The ids of a subscription's deliveries that are failing or were given up on, oldest first.</summary>
    public static Task<List<string>> FailingAsync(Store store, string subscription) =>
        store.QueryAsync<string>(
            """
            SELECT id FROM dispatch_deliveries
            WHERE subscription = @subscription AND status <> 'Delivered' AND failures > 0
            ORDER BY created_at, place
            """,
            new { subscription }
        );

    private static DeliveryEntry EntryOf(DeliveryRow row) =>
        new(
            row.Id,
            row.Subscription,
            row.Asset,
            row.Type,
            row.Subject,
            Enum.Parse<DeliveryStatus>(row.Status),
            row.CreatedAt,
            row.Failures,
            Stored.Parse<List<DeliveryAttempt>>(row.Attempts),
            row.DueAt
        );

    private sealed record DeliveryRow(
        string Id,
        string Subscription,
        string Asset,
        string Type,
        string Subject,
        string Status,
        DateTimeOffset CreatedAt,
        long Failures,
        string Attempts,
        DateTimeOffset? DueAt
    );
}
