using SelMaint.Console.Assets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Results;

namespace SelMaint.Console.History;

/// <summary>All that an asset's facts lead to, for comparing before and after they are amended.</summary>
/// <param name="State">Null if the asset is not registered.</param>
/// <param name="Plans">The current ones of its latest breaks.</param>
/// <param name="Uncounted">Its waiting and set-aside facts. Null if they are too many to compare.</param>
internal sealed record AssetSnapshot(
    AssetState? State,
    IReadOnlyList<Alert> OpenAlerts,
    Page<Plan> Plans,
    IReadOnlyList<FactEntry>? Uncounted
)
{
    private const int MostPlans = 50;
    private static readonly PageQuery All = new(1000);

    /// <param name="known">As last read.</param>
    /// <param name="at">
    /// For an asset that ages by the calendar, so that the time between two looks is no change.
    /// </param>
    public static async Task<AssetSnapshot> ReadAsync(ApiClient api, string id, AssetState? known, DateTimeOffset at)
    {
        var state = known is { AgesByCalendar: true }
            ? await AssetState.ReadAsync(api, id, known, at)
            : await AssetState.FindAsync(api, id, known);
        var alerts = await api.ListAlertsAsync(id, status: AlertStatus.Open, page: All);
        var plans = await api.ListPlansAsync(id, standing: PlanStanding.Current, page: new(MostPlans));
        var waiting = await api.ListFactsAsync(id, status: FactStatus.Waiting, page: All);
        var setAside = await api.ListFactsAsync(id, status: FactStatus.SetAside, page: All);
        var areAll = waiting.Next is null && setAside.Next is null;
        return new AssetSnapshot(state, alerts.Items, plans, areAll ? [.. waiting.Items, .. setAside.Items] : null);
    }
}
