using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>The stored messages that failed too often.</summary>
internal static class ParkedMessages
{
    private const string IsThisOne = "id = @id AND parked_at IS NOT NULL";

    public static Task<Page<ParkedMessage>> ListAsync(Store store, PageRequest page) =>
        new Listing("platform_messages", "queue, type, attempts, parked_at, error", "id")
            .Where("parked_at IS NOT NULL")
            .ReadAsync(store, page, (ParkedMessage row) => row);

    public static Task<byte[]?> BodyAsync(Store store, string id) =>
        store.FirstOrDefaultAsync<byte[]>($"SELECT body FROM platform_messages WHERE {IsThisOne}", new { id });

    public static Task<int> ReplayAsync(Store store, string id) =>
        store.ExecuteAsync(
            $"UPDATE platform_messages SET parked_at = NULL, attempts = 0, due_at = 0 WHERE {IsThisOne}",
            new { id }
        );

    public static Task<int> DeleteAsync(Store store, string id) =>
        store.ExecuteAsync($"DELETE FROM platform_messages WHERE {IsThisOne}", new { id });
}
