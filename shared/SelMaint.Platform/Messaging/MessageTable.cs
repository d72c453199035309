using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>One sending of a message that the broker has confirmed.</summary>
internal readonly record struct SentMessage(string Id, string Queue, long DueAt);

/// <summary>The steps in the life of a stored message.</summary>
internal static class MessageTable
{
    private const string Columns = "id, queue, type, created_at, weight, due_at, trace_parent, body";

    public static Task InsertAsync(Transaction transaction, IReadOnlyCollection<Envelope> envelopes) =>
        transaction.InsertManyAsync("platform_messages", envelopes);

    /// <returns>False if the message was already gone.</returns>
    public static async Task<bool> RemoveAsync(Transaction transaction, string id) =>
        await transaction.ExecuteAsync("DELETE FROM platform_messages WHERE id = @id", new { id }) == 1;

    /// <summary>Takes the oldest messages whose time has come: those to retry, and those whose sender died.</summary>
    public static async Task<List<Envelope>> ClaimDueAsync(Store store, long now, int limit)
    {
        if (
            await store.FirstOrDefaultAsync<string>(
                "SELECT id FROM platform_messages WHERE due_at <= @now LIMIT 1",
                new { now }
            )
            is null
        )
        {
            return [];
        }

        return await store.WriteAsync(async transaction =>
        {
            await transaction.LockAsync("claim messages");
            var claimed = await transaction.QueryAsync<Envelope>(
                $"""
                UPDATE platform_messages SET due_at = @lease
                WHERE id IN (SELECT id FROM platform_messages WHERE due_at <= @now ORDER BY created_at LIMIT @limit)
                    AND due_at <= @now
                RETURNING {Columns}
                """,
                new
                {
                    now,
                    limit,
                    lease = now + Outbox.Lease.Ticks,
                }
            );
            return claimed.OrderBy(envelope => envelope.CreatedAt).ToList();
        });
    }

    /// <summary>
    /// Records what the broker confirmed. That is the end of a public event, since no handler of ours will remove it.
    /// </summary>
    public static async Task MarkSentAsync(Transaction transaction, IReadOnlyList<SentMessage> sent, long now)
    {
        var byKind = sent.ToLookup(message => message.Queue == Envelope.PublicExchange);
        if (byKind.Contains(true))
        {
            await transaction.ExecuteAmongAsync(
                "DELETE FROM platform_messages WHERE id",
                byKind[true].Select(each => each.Id)
            );
        }

        // A locked row is being handled. Waiting for it would hold up the handlers of the rows already marked, and it
        // is about to go.
        await transaction.ExecuteManyAsync(
            $"""
            UPDATE platform_messages SET due_at = NULL, sent_at = @now
            WHERE id = (SELECT id FROM platform_messages WHERE id = @Id AND due_at = @DueAt {transaction.SkipLockedSql})
            """,
            byKind[false]
                .Select(message => new
                {
                    now,
                    message.Id,
                    message.DueAt,
                })
        );
    }

    /// <summary>For a transport that has forgotten everything.</summary>
    public static Task ResendAllAsync(Store store) =>
        store.ExecuteAsync("UPDATE platform_messages SET due_at = 0, sent_at = NULL WHERE parked_at IS NULL");

    public static Task<int> ResendAsync(Store store, string queue, long sentBefore) =>
        store.ExecuteAsync(
            "UPDATE platform_messages SET due_at = 0, sent_at = NULL WHERE queue = @queue AND sent_at < @sentBefore",
            new { queue, sentBefore }
        );
}
