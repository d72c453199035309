using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>The stored messages that failed too often, and those that somebody else put on our queues.</summary>
internal static class ParkedMessages
{
    private const string IsThisOne = "id = @id AND parked_at IS NOT NULL";

    public static Task<Page<ParkedMessage>> ListAsync(Store store, PageRequest page) =>
        new Listing("platform_messages", "queue, type, attempts, parked_at, error", "id")
            .Where("parked_at IS NOT NULL")
            .ReadAsync(store, page, (ParkedMessage row) => row);

    /// <summary>Keeps a message that has no row, under a new id: its own may be anything, or be used twice.</summary>
    public static async Task<string> AddAsync(Store store, string queue, byte[] body, string error, DateTimeOffset now)
    {
        var id = Guid.CreateVersion7(now).ToString();
        await store.ExecuteAsync(
            """
            INSERT INTO platform_messages (id, queue, type, created_at, weight, attempts, parked_at, error, body)
            VALUES (@id, @queue, 'unknown', @UtcTicks, 1, 1, @UtcTicks, @error, @body)
            """,
            new
            {
                id,
                queue,
                error,
                now.UtcTicks,
                body,
            }
        );
        return id;
    }

    /// <summary>Whether this queue has such a message that is neither handled nor parked.</summary>
    public static async Task<bool> IsAwaitedAsync(Store store, string queue, string id) =>
        await store.FirstOrDefaultAsync<string>(
            "SELECT id FROM platform_messages WHERE id = @id AND queue = @queue AND parked_at IS NULL",
            new { id, queue }
        )
            is not null;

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
