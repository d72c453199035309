namespace SelMaint.Platform;

/// <summary>
/// Turns concurrent calls into batches. A call that finds it idle is flushed at once; calls that arrive during a flush
/// share the next one. So batches grow with the load, and nothing waits on a timer. Callers wait for their flush,
/// which bounds the queue by their own number.
/// </summary>
public sealed class Coalescer<TItem, TResult>(
    Func<IReadOnlyList<TItem>, Task<TResult>> flush,
    Func<TItem, int> weigh,
    int maxWeight
)
{
    private readonly Lock gate = new();
    private readonly Queue<Batch> waiting = new();
    private Batch? filling;
    private bool flushing;

    /// <returns>The result of the flush that took this item.</returns>
    public Task<TResult> SubmitAsync(TItem item)
    {
        var weight = weigh(item);
        lock (gate)
        {
            if (filling is null || filling.Weight + weight > maxWeight)
            {
                filling = new Batch();
                waiting.Enqueue(filling);
            }

            filling.Items.Add(item);
            filling.Weight += weight;
            if (!flushing)
            {
                flushing = true;

                // The loop serves many callers, so it must not inherit the first one's trace or scheduler.
                ThreadPool.UnsafeQueueUserWorkItem(self => _ = self.FlushAllAsync(), this, preferLocal: false);
            }

            return filling.Done.Task;
        }
    }

    private async Task FlushAllAsync()
    {
        while (TakeNext() is { } batch)
        {
            try
            {
                batch.Done.SetResult(await flush(batch.Items));
            }
            catch (Exception error)
            {
                batch.Done.SetException(error);
            }
        }
    }

    private Batch? TakeNext()
    {
        lock (gate)
        {
            flushing = waiting.TryDequeue(out var batch);
            if (batch == filling)
            {
                filling = null;
            }

            return batch;
        }
    }

    private sealed class Batch
    {
        public List<TItem> Items { get; } = [];

        public long Weight { get; set; }

        public TaskCompletionSource<TResult> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
