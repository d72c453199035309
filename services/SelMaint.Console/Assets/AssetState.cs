using SelMaint.Console.Api;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

/// <summary>An asset's present state together with the version of its design that it follows.</summary>
internal sealed record AssetState(AssetStatus Status, Problem Design)
{
    /// <param name="earlier">Its design is kept, unless there is a new one.</param>
    public static async Task<AssetState> ReadAsync(ApiClient api, string id, AssetState? earlier)
    {
        var status = await api.GetAsync<AssetStatus>($"/v1/assets/{id}");
        return new AssetState(
            status,
            (earlier?.Status.Design, earlier?.Status.DesignVersion) == (status.Design, status.DesignVersion)
                ? earlier!.Design
                : await api.GetAsync<Problem>($"/v1/designs/{status.Design}?version={status.DesignVersion}")
        );
    }
}
