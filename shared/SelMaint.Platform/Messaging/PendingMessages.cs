using System.Diagnostics;
using SelMaint.Contracts.Messages;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>Lets a request see the effect of what was accepted before it, whichever process handles that.</summary>
public static class PendingMessages
{
    // Time for a full backlog of facts to be worked off.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);

    /// <summary>Waits until every message of this type that is now pending has been handled or parked.</summary>
    /// <exception cref="UnavailableException">That takes too long.</exception>
    public static async Task UntilHandledAsync<TMessage>(this Store store, CancellationToken cancellation)
    {
        var type = MessageAttribute.Of(typeof(TMessage)).Type;
        var start = Stopwatch.GetTimestamp();
        var newest = await NewestAsync(long.MaxValue);
        while (newest is not null)
        {
            if (Stopwatch.GetElapsedTime(start) > Patience)
            {
                throw new UnavailableException("Earlier facts are still being worked off, and may bear on this.");
            }

            await Task.Delay(Pause, cancellation);
            newest = await NewestAsync(newest.Value);
        }

        Task<long?> NewestAsync(long until) =>
            store.FirstOrDefaultAsync<long?>(
                """
                SELECT MAX(created_at) FROM platform_messages
                WHERE type = @type AND created_at <= @until AND parked_at IS NULL
                """,
                new { type, until }
            );
    }
}
