using SelMaint.Contracts.Api;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Alerts;

/// <summary>Reads the stored alerts for the API.</summary>
internal static class AlertQueries
{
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

    public static async Task<Alert?> FindAsync(Store store, string id) =>
        Stored.ParseOrNull<Alert>(
            await store.FirstOrDefaultAsync<string>("SELECT alert FROM cbm_alerts WHERE id = @id", new { id })
        );
}
