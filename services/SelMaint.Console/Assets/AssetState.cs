using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

/// <summary>An asset's state together with the version of its design that it follows.</summary>
public sealed record AssetState(AssetStatus Status, Problem Design)
{
    internal bool AgesByCalendar => Design.Usage?.Source == UsageSource.Calendar;

    /// <summary>What its total of usage is called.</summary>
    internal string MeterName => AgesByCalendar ? "Time in service" : "Meter";

    /// <param name="earlier">Its design is kept, unless there is a new one.</param>
    /// <param name="at">Now, if null.</param>
    internal static async Task<AssetState> ReadAsync(
        ApiClient api,
        string id,
        AssetState? earlier,
        DateTimeOffset? at = null
    )
    {
        var status = await (at is { } time ? api.GetAssetAtAsync(id, time) : api.GetAssetAsync(id));
        return new AssetState(
            status,
            (earlier?.Status.Design, earlier?.Status.DesignVersion) == (status.Design, status.DesignVersion)
                ? earlier!.Design
                : await api.GetDesignAsync(status.Design, status.DesignVersion)
        );
    }

    /// <summary>Null if it is not registered.</summary>
    internal static async Task<AssetState?> FindAsync(ApiClient api, string id, AssetState? earlier)
    {
        try
        {
            return await ReadAsync(api, id, earlier);
        }
        catch (ApiException missing) when (missing.Status == StatusCodes.Status404NotFound)
        {
            return null;
        }
    }
}
