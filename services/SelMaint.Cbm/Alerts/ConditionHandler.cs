using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Domain.Alerts;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Alerts;

/// <summary>Keeps each alert in step with the newest report on its cycle, and publishes what changes.</summary>
internal sealed class ConditionHandler(Store store) : IHandler<ConditionsChanged>, IHandler<ConditionChanged>
{
    public async Task HandleAsync(IncomingMessage<ConditionsChanged> incoming, CancellationToken cancellation)
    {
        await store.Outbox.UntilRoomAsync(cancellation);
        await incoming.CommitAsync(transaction => ApplyAsync(transaction, incoming.Message.Reports));
    }

    // Release 1.0 sent reports one by one, and may have left some.
    public Task HandleAsync(IncomingMessage<ConditionChanged> incoming, CancellationToken cancellation) =>
        incoming.CommitAsync(transaction => ApplyAsync(transaction, [incoming.Message]));

    private static async Task ApplyAsync(Transaction transaction, IReadOnlyList<ConditionChanged> reports)
    {
        await AlertQueries.LockAsync(transaction, reports.Select(report => report.Asset));
        var cycles = reports
            .SelectMany(
                report => report.Cycles,
                (report, cycle) => (Id: AlertRules.IdOf(report.Asset, cycle), report, cycle)
            )
            .ToList();
        var rows = await transaction.QueryAmongAsync<StoredRow>(
            "SELECT id, asset_version, alert FROM cbm_alerts WHERE id",
            cycles.Select(each => each.Id)
        );
        var records = rows.ToDictionary(
            row => row.Id,
            row => new AlertRecord(row.AssetVersion, Stored.ParseOrNull<Alert>(row.Alert))
        );
        var changed = new Dictionary<string, AlertRow>();
        List<PublicEvent> events = [];
        foreach (var (id, report, cycle) in cycles)
        {
            if (AlertRules.Apply(records.GetValueOrDefault(id), report, cycle) is { } update)
            {
                records[id] = update.Record;
                changed[id] = RowOf(id, report.Asset, cycle.Component, update.Record);
                events.AddRange(update.Event is null ? [] : [update.Event]);
            }
        }

        await WriteAsync(transaction, changed.Values, rows.Select(row => row.Id).ToHashSet());
        AlertQueries.Announce(transaction, events);
    }

    private static AlertRow RowOf(string id, string asset, string component, AlertRecord record) =>
        new(
            id,
            asset,
            component,
            record.AssetVersion,
            record.Alert?.Time,
            record.Alert?.Status.ToString(),
            record.Alert is null ? null : Stored.Json(record.Alert)
        );

    private static async Task WriteAsync(Transaction transaction, IEnumerable<AlertRow> rows, HashSet<string> stored)
    {
        var isStored = rows.ToLookup(row => stored.Contains(row.Id));
        await transaction.InsertManyAsync("cbm_alerts", isStored[false]);
        await transaction.ExecuteManyAsync(
            """
            UPDATE cbm_alerts SET asset_version = @AssetVersion, time = @Time, status = @Status, alert = @Alert
            WHERE id = @Id
            """,
            isStored[true]
        );
    }

    private sealed record StoredRow(string Id, long AssetVersion, string? Alert);

    private sealed record AlertRow(
        string Id,
        string Asset,
        string Component,
        long AssetVersion,
        DateTimeOffset? Time,
        string? Status,
        string? Alert
    );
}
