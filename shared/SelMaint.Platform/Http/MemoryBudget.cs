namespace SelMaint.Platform.Http;

/// <summary>
/// Bytes of the heap that work reserves before it takes them. Whoever fits goes first, and an eighth is kept for small
/// work, so that a gateway's reports pass a queue of uploads. Work that is larger than the whole budget gets three
/// quarters of it, which means that it runs beside no other of its size.
/// </summary>
public sealed class MemoryBudget(long capacity)
{
    // Each holds a connection and what it has received so far.
    internal const int MaxWaiting = 256;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private readonly List<(Reservation Reservation, long Bytes, TaskCompletionSource Granted)> waiting = [];
    private long reserved;

    public long LargestReservation => capacity / 4 * 3;

    internal long Reserved => Interlocked.Read(ref reserved);

    internal int Waiting => waiting.Count;

    /// <summary>A reservation of nothing yet.</summary>
    public Reservation Open() => new(this);

    /// <summary>The answer to work for which there is no memory now.</summary>
    public static RefusedException Busy() =>
        RefusedException.Busy(
            "Other requests hold the memory that this needs. Nothing was stored; send it again, or in smaller parts."
        );

    private bool TrySet(Reservation reservation, long wanted)
    {
        var bytes = Math.Min(wanted, LargestReservation);
        var ceiling = bytes <= capacity / 32 ? capacity : capacity / 8 * 7;
        if (bytes > reservation.Bytes && reserved - reservation.Bytes + bytes > ceiling)
        {
            return false;
        }

        reserved += bytes - reservation.Bytes;
        reservation.Bytes = bytes;
        return true;
    }

    private bool TryResize(Reservation reservation, long bytes)
    {
        lock (gate)
        {
            var before = reserved;
            var isSet = TrySet(reservation, bytes);
            if (reserved < before)
            {
                waiting.RemoveAll(each => TrySet(each.Reservation, each.Bytes) && each.Granted.TrySetResult());
            }

            return isSet;
        }
    }

    private async Task ResizeAsync(Reservation reservation, long bytes, CancellationToken cancellation)
    {
        TaskCompletionSource granted;
        lock (gate)
        {
            if (TryResize(reservation, bytes))
            {
                return;
            }

            granted = new(TaskCreationOptions.RunContinuationsAsynchronously);
            waiting.Add(waiting.Count < MaxWaiting ? (reservation, bytes, granted) : throw Busy());
        }

        try
        {
            await granted.Task.WaitAsync(LongestWait, cancellation);
        }
        catch (TimeoutException)
        {
            throw Busy();
        }
        finally
        {
            lock (gate)
            {
                waiting.RemoveAll(each => each.Granted == granted);
            }
        }
    }

    /// <summary>One piece of work's part of the budget, until it is disposed of.</summary>
    public sealed class Reservation : IDisposable
    {
        private readonly MemoryBudget budget;

        internal Reservation(MemoryBudget budget) => this.budget = budget;

        internal long Bytes { get; set; }

        /// <summary>Never waits. Shrinking always succeeds.</summary>
        public bool TryResize(long bytes) => budget.TryResize(this, bytes);

        /// <exception cref="RefusedException">No room came within ten seconds, or too many are waiting.</exception>
        public Task ResizeAsync(long bytes, CancellationToken cancellation) =>
            budget.ResizeAsync(this, bytes, cancellation);

        public void Dispose() => TryResize(0);
    }
}
