using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Cluster;

/// <summary>
/// Ends the transaction of a SelMaint process that froze while holding locks that another needs. PostgreSQL's own
/// time-outs do not cover it: none fires while the server waits for the rest of a COPY. The transaction rolls back, so
/// its work is simply done again.
/// </summary>
internal sealed partial class FrozenSessions(Store store, ILogger<FrozenSessions> log) : BackgroundService
{
    // PgBouncer can add " - " and the client's address to the application's name.
    private const string EndBlockers = """
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE pid IN (SELECT unnest(pg_blocking_pids(pid)) FROM pg_stat_activity
            WHERE wait_event_type = 'Lock' AND datname = current_database())
          AND usename = current_user
          AND split_part(application_name, ' - ', 1) = split_part(current_setting('application_name'), ' - ', 1)
          AND xact_start IS NOT NULL AND wait_event_type = 'Client' AND state_change < now() - interval '5 seconds'
        """;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        await Repeat.EveryAsync(Period, _ => EndAsync(), log, stoppingToken);
    }

    private async Task EndAsync()
    {
        var ended = await store.QueryAsync<bool>(EndBlockers);
        if (ended.Count > 0)
        {
            LogEnded(ended.Count);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Ended {Count} database sessions whose process had stopped answering while it held locks"
    )]
    private partial void LogEnded(int count);
}
