namespace SelMaint.Platform.Hosting;

public static class OwnThread
{
    /// <summary>
    /// Runs a long computation on a thread of its own, so that it takes none of the pool's from requests and consumers.
    /// </summary>
    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            work,
            cancellation,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );
}
