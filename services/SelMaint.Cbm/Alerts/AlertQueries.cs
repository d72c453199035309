using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Domain.Alerts;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Alerts;

/// <summary>The stored alerts, for the API.</summary>
internal static class AlertQueries
{
    private const string ByIdSql = "SELECT alert FROM cbm_alerts WHERE id = @id";

    public static Task<Page<Alert>> ListAsync(
        Store store,
        string? asset,
        string? component,
        AlertStatus? status,
        PageRequest page
    ) =>
        new Listing("cbm_alerts", "alert", "time#", "id")
            .Where("alert IS NOT NULL")
            .WhereEquals("asset", asset)
            .WhereEquals("component", component)
            .WhereEquals("status", status?.ToString())
            .Descending()
            .ReadJsonAsync<Alert>(store, page);

    public static Task LockAsync(Transaction transaction, params IEnumerable<string> assets) =>
        transaction.LockAllAsync(assets.Select(asset => $"alerts of {asset}"));

    /// <summary>Outside programs get each event, and the services get them together.</summary>
    public static void Announce(Transaction transaction, params IEnumerable<PublicEvent> events)
    {
        foreach (var together in events.Chunk(AlertsAnnounced.MostEvents))
        {
            Array.ForEach(together, transaction.Announce);
            transaction.Publish(
                new AlertsAnnounced([
                    .. together.Select(each => new AlertEvent(each as AlertRaised, each as AlertChanged)),
                ])
            );
        }
    }

    /// <param name="seen">As it was read, without the lock.</param>
    public static async Task<Alert> AcknowledgeAsync(
        Transaction transaction,
        Alert seen,
        Acknowledgement acknowledgement
    )
    {
        await LockAsync(transaction, seen.Asset);
        var stored = await transaction.FirstOrDefaultAsync<string>(ByIdSql, new { id = seen.Id });
        var alert = Stored.Parse<Alert>(stored!);
        if (AlertRules.Acknowledge(alert, acknowledgement) is not { } changed)
        {
            return alert;
        }

        await transaction.ExecuteAsync(
            "UPDATE cbm_alerts SET alert = @json WHERE id = @Id",
            new { alert.Id, json = Stored.Json(changed.Alert) }
        );
        Announce(transaction, changed);
        return changed.Alert;
    }

    public static async Task<Alert?> FindAsync(Store store, string id) =>
        Stored.ParseOrNull<Alert>(await store.FirstOrDefaultAsync<string>(ByIdSql, new { id }));
}
