using System.Data.Common;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Storage;

/// <summary>Brings the schema up to date at start-up, waiting for a database that is not there yet.</summary>
internal sealed partial class SchemaUpgrade(Store store, ServiceCatalog services, ILogger<SchemaUpgrade> log)
    : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        string? lastCause = null;
        while (!store.Ready.IsCompleted)
        {
            try
            {
                await store.MigrateAsync(services.Migrations);
            }
            catch (Exception error) when (error is DbException or SocketException or TimeoutException)
            {
                if (error.Message != lastCause)
                {
                    lastCause = error.Message;
                    LogWaiting(lastCause);
                }

                await Task.Delay(Pause, stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Cause}")]
    private partial void LogWaiting(string cause);
}
