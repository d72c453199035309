using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>One arrival of a message.</summary>
public sealed class IncomingMessage<TMessage>
{
    private readonly string id;
    private readonly Store store;

    internal IncomingMessage(string id, TMessage message, Store store)
    {
        this.id = id;
        this.store = store;
        Message = message;
    }

    public TMessage Message { get; }

    internal bool IsCommitted { get; private set; }

    /// <summary>
    /// Commits the work together with the removal of the stored message. If an earlier arrival already removed it,
    /// the work is skipped: that removal is the inbox.
    /// </summary>
    public async Task CommitAsync(Func<Transaction, Task> work)
    {
        await store.WriteAsync(async transaction =>
        {
            if (await MessageTable.RemoveAsync(transaction, id))
            {
                await work(transaction);
            }
        });
        IsCommitted = true;
    }
}
