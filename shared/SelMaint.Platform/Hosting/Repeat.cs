using Microsoft.Extensions.Logging;

namespace SelMaint.Platform.Hosting;

public static partial class Repeat
{
    private static readonly TimeSpan OutagePause = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Does a chore now and then after each pause, until stopped. A failure is logged once, and the chore goes on.
    /// </summary>
    public static async Task EveryAsync(
        TimeSpan pause,
        Func<CancellationToken, Task> chore,
        ILogger log,
        CancellationToken stopping
    )
    {
        string? lastCause = null;
        while (true)
        {
            try
            {
                await chore(stopping);
                lastCause = null;
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                var cause = error.GetBaseException().Message;
                if (cause != lastCause)
                {
                    lastCause = cause;
                    LogFailed(log, error is UnavailableException ? null : error, cause);
                }
            }

            await Task.Delay(pause, stopping);
        }
    }

    /// <summary>Tries again for as long as something that the work depends on is down.</summary>
    public static async Task<T> UntilAvailableAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await work();
            }
            catch (UnavailableException)
            {
                await Task.Delay(OutagePause, cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Background work failed and will be tried again: {Cause}")]
    private static partial void LogFailed(ILogger logger, Exception? error, string cause);
}
