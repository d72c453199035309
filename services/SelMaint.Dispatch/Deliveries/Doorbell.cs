namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// Tells this process's scheduler that something may be due, so that it need not wait for its next look.
/// </summary>
internal sealed class Doorbell
{
    private TaskCompletionSource rung = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Ring() => Volatile.Read(ref rung).TrySetResult();

    public async Task WaitAsync(TimeSpan atMost, CancellationToken cancellation)
    {
        await rung.Task.WaitAsync(atMost, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Volatile.Write(ref rung, new(TaskCreationOptions.RunContinuationsAsynchronously));
        cancellation.ThrowIfCancellationRequested();
    }
}
