using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Events;
using SelMaint.Domain.Work;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>The newest event about each alert, whatever the order in which the events came.</summary>
internal static class AlertTable
{
    /// <summary>
    /// An alert is ordered if it was received after the subscription was made. So an event that orders nothing leaves
    /// an open alert as it was received, and dates any other before all subscriptions.
    /// </summary>
    public static Task RecordAsync(Transaction transaction, IEnumerable<NumberedEvent> events) =>
        transaction.ExecuteManyAsync(
            """
            INSERT INTO dispatch_alerts (id, asset, revision, is_open, received_at, alert, actions)
            VALUES (@Id, @Asset, @Sequence, @isOpen, @now, @json, @actions)
            ON CONFLICT (id) DO UPDATE
            SET revision = @Sequence, is_open = @isOpen, alert = @json,
                actions = COALESCE(@actions, dispatch_alerts.actions),
                received_at = CASE WHEN @now = 0 AND dispatch_alerts.is_open = 1
                    THEN dispatch_alerts.received_at ELSE @now END
            WHERE dispatch_alerts.revision < @Sequence
            """,
            from news in events
            let alert = news.Alert!
            select new
            {
                alert.Id,
                news.Asset,
                news.Sequence,
                isOpen = alert.Status == AlertStatus.Open ? 1L : 0L,
                now = news.OrdersNothing ? 0 : news.Time.UtcTicks,
                json = Stored.Json(alert),
                actions = news.Actions is null ? null : Stored.Json(news.Actions),
            }
        );

    public static async Task<IReadOnlyList<KnownAlert>> OpenAsync(Transaction transaction, string asset)
    {
        var rows = await transaction.QueryAsync<AlertRow>(
            "SELECT alert, received_at, actions FROM dispatch_alerts WHERE asset = @asset AND is_open = 1 ORDER BY id",
            new { asset }
        );
        return rows.ConvertAll(row => new KnownAlert(
            Stored.Parse<Alert>(row.Alert),
            row.ReceivedAt,
            Stored.ParseOrNull<List<string>>(row.Actions)
        ));
    }

    private sealed record AlertRow(string Alert, DateTimeOffset ReceivedAt, string? Actions);
}
