using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Domain.Alerts;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Alerts;

/// <summary>Keeps each alert in step with the newest report on its cycle, and publishes what changes.</summary>
internal sealed class ConditionHandler : IHandler<ConditionChanged>
{
    public Task HandleAsync(IncomingMessage<ConditionChanged> incoming, CancellationToken cancellation) =>
        incoming.CommitAsync(async transaction =>
        {
            var report = incoming.Message;
            await AlertQueries.LockAsync(transaction, report.Asset);
            foreach (var cycle in report.Cycles)
            {
                await ApplyAsync(transaction, report, cycle);
            }
        });

    private static async Task ApplyAsync(Transaction transaction, ConditionChanged report, CycleCondition cycle)
    {
        var id = AlertRules.IdOf(report.Asset, cycle);
        var row = await transaction.FirstOrDefaultAsync<AlertRow>(
            "SELECT asset_version, alert FROM cbm_alerts WHERE id = @id",
            new { id }
        );
        var stored = row is null ? null : new AlertRecord(row.AssetVersion, Stored.ParseOrNull<Alert>(row.Alert));
        if (AlertRules.Apply(stored, report, cycle) is not { } update)
        {
            return;
        }

        var after = update.Record.Alert;
        await transaction.ExecuteAsync(
            """
            INSERT INTO cbm_alerts (id, asset, component, asset_version, time, status, alert)
            VALUES (@id, @Asset, @Component, @AssetVersion, @time, @status, @alert)
            ON CONFLICT (id) DO UPDATE
            SET asset_version = excluded.asset_version, time = excluded.time, status = excluded.status,
                alert = excluded.alert
            """,
            new
            {
                id,
                report.Asset,
                cycle.Component,
                report.AssetVersion,
                time = after?.Time.UtcTicks,
                status = after?.Status.ToString(),
                alert = after is null ? null : Stored.Json(after),
            }
        );
        if (update.Event is not null)
        {
            transaction.Publish(update.Event);
        }
    }

    private sealed record AlertRow(long AssetVersion, string? Alert);
}
