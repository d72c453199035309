namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// Tells this process's scheduler that something may be due, so that it need not wait for its next look.
/// </summary>
internal sealed class SchedulerSignal
{
    private TaskCompletionSource signalled = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Set() => Volatile.Read(ref signalled).TrySetResult();

    public async Task WaitAsync(TimeSpan atMost, CancellationToken cancellation)
    {
        await signalled.Task.WaitAsync(atMost, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Volatile.Write(ref signalled, new(TaskCreationOptions.RunContinuationsAsynchronously));
        cancellation.ThrowIfCancellationRequested();
    }
}
