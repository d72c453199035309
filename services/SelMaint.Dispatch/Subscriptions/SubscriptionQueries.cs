using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Subscriptions;

/// <summary>Reads the stored subscriptions for the API, without their secrets.</summary>
internal static class SubscriptionQueries
{
    private const string Count = "SELECT COUNT(*) FROM dispatch_deliveries WHERE subscription = s.id";

    private const string Columns = $"""
        settings, enabled, updated_at, updated_by, polled_at, poll_error,
        ({Count} AND status = 'Pending') AS pending, ({Count} AND status = 'Failed') AS failed
        """;

    public static Task<Page<SubscriptionEntry>> ListAsync(Store store, PageRequest page, string? only = null) =>
        new Listing("dispatch_subscriptions s", Columns, "id")
            .WhereEquals("id", only)
            .ReadAsync<SubscriptionRow, SubscriptionEntry>(store, page, EntryOf);

    private static SubscriptionEntry EntryOf(SubscriptionRow row) =>
        new(Stored.Parse<SubscriptionSettings>(row.Settings))
        {
            Id = row.Id,
            Enabled = row.Enabled,
            State = new(row.UpdatedAt, row.UpdatedBy, row.Pending, row.Failed, row.PolledAt, row.PollError),
        };

    private sealed record SubscriptionRow(
        string Id,
        string Settings,
        bool Enabled,
        DateTimeOffset UpdatedAt,
        string UpdatedBy,
        long Pending,
        long Failed,
        DateTimeOffset? PolledAt,
        string? PollError
    );
}
