using SelMaint.Contracts.Api;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

/// <summary>An asset's present state together with the version of its design that it follows.</summary>
internal sealed record AssetState(AssetStatus Status, Problem Design)
{
    /// <param name="earlier">Its design is kept, unless there is a new one.</param>
    public static async Task<AssetState> ReadAsync(ApiClient api, string id, AssetState? earlier)
    {
        var status = await api.GetAssetAsync(id);
        return new AssetState(
            status,
            (earlier?.Status.Design, earlier?.Status.DesignVersion) == (status.Design, status.DesignVersion)
                ? earlier!.Design
                : await api.GetDesignAsync(status.Design, status.DesignVersion)
        );
    }
}
