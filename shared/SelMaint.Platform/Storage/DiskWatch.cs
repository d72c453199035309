using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace SelMaint.Platform.Storage;

/// <summary>
/// Logs that the database's disk is full, and finds out when it no longer is. A small write proves nothing, since it
/// may fit into a page that is already there, so a large one is tried and taken back.
/// </summary>
internal sealed partial class DiskWatch(Store store, ILogger<DiskWatch> log) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await Task.Delay(Period, stoppingToken);
            if (store.DiskFault is { } fault)
            {
                LogFull(fault.GetBaseException().Message);
                while (!await store.TryDiskAsync())
                {
                    await Task.Delay(Period, stoppingToken);
                }

                LogRecovered();
            }
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        Store.DiskIsFull + " No facts are taken until space is freed, and none that were taken are lost: {Cause}"
    )]
    private partial void LogFull(string cause);

    [LoggerMessage(LogLevel.Information, "The database's disk has room again")]
    private partial void LogRecovered();
}
