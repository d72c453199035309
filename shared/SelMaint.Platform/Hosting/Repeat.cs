using Microsoft.Extensions.Logging;

namespace SelMaint.Platform.Hosting;

public static partial class Repeat
{
    /// <summary>Does a chore now and then after each pause, until stopped. A failure is logged once, and the chore goes on.</summary>
    public static async Task EveryAsync(TimeSpan pause, Func<CancellationToken, Task> chore, ILogger log, CancellationToken stopping)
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
                if (error.Message != lastCause)
                {
                    lastCause = error.Message;
                    var cause = error.GetBaseException().Message;
                    LogFailed(log, error is UnavailableException ? null : error, cause);
                }
            }

            await Task.Delay(pause, stopping);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Background work failed and will be tried again: {Cause}")]
    private static partial void LogFailed(ILogger logger, Exception? error, string cause);
}
