using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Dispatch.Events;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>Keeps the delivery log bounded, the metrics fresh, and no event waiting for ever.</summary>
internal sealed class Housekeeping(
    Store store,
    EventIntake intake,
    DispatchMetrics metrics,
    TimeProvider clock,
    ILogger<Housekeeping> log
) : BackgroundService
{
    public const int DeliveredKept = 10_000;
    public static readonly TimeSpan LogKept = TimeSpan.FromDays(30);

    private const int RowsPerDelete = 2_000;

    // Shorter than the usual intervals at which metrics are scraped.
    private static readonly TimeSpan SamplePeriod = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SweepPeriod = TimeSpan.FromMinutes(1);

    public async Task SweepAsync()
    {
        await intake.ReleaseOverdueAsync();
        await DeleteAsync(
            "status <> 'Pending' AND created_at < @limit AND queued_at < @limit",
            new { limit = (clock.GetUtcNow() - LogKept).UtcTicks }
        );
        foreach (var id in await store.QueryAsync<string>("SELECT id FROM dispatch_subscriptions"))
        {
            const string Delivered = "subscription = @id AND status = 'Delivered'";
            var limit = await store.FirstOrDefaultAsync<long?>(
                $"""
                SELECT created_at FROM dispatch_deliveries
                WHERE {Delivered}
                ORDER BY created_at DESC LIMIT 1 OFFSET {DeliveredKept}
                """,
                new { id }
            );
            await DeleteAsync($"{Delivered} AND created_at <= @limit", new { id, limit });
        }

        // An event can be queued at the very moment that its subscription is deleted.
        await DeleteAsync("status = 'Pending' AND subscription NOT IN (SELECT id FROM dispatch_subscriptions)", null);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        await Task.WhenAll(
            Repeat.EveryAsync(SamplePeriod, _ => metrics.SampleAsync(), log, stoppingToken),
            Repeat.EveryAsync(SweepPeriod, _ => SweepAsync(), log, stoppingToken)
        );
    }

    // In small transactions, so that an embedded server's one writer is never held for long.
    private async Task DeleteAsync(string condition, object? values)
    {
        var some = $"SELECT id FROM dispatch_deliveries WHERE {condition} LIMIT {RowsPerDelete}";
        int deleted;
        do
        {
            deleted = await store.ExecuteAsync(
                $"DELETE FROM dispatch_deliveries WHERE {condition} AND id IN ({some})",
                values
            );
        } while (deleted == RowsPerDelete);
    }
}
