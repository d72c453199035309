using System.ComponentModel;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Risks;

internal static class RiskRoutes
{
    private const string Ranking = $"""
        (SELECT id, design, assessment, CASE WHEN {RiskSweep.IsOutdated} THEN 1 ELSE 0 END AS outdated, COALESCE(place, 1) AS place,
            COALESCE(search_text, UPPER(id)) AS search_text FROM {RiskSweep.Registered}) AS ranking
        """;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/risks", ListAsync)
            .Needs(Scope.Read)
            .WithSummary("The assets, the least likely to get through its next mission first");
        api.MapGet("/risks/summary", SummaryAsync)
            .Needs(Scope.Read)
            .WithSummary("How many assets there are, and how many are below target");
    }

    private static async Task<Page<AssetRisk>> ListAsync(
        [Description("Keeps the assets whose id or design contains this, in any letter case")] string? search,
        [AsParameters] PageRequest page,
        Store store,
        [FromServices] RiskSweep sweep
    )
    {
        await sweep.CatchUpAsync();
        return await new Listing(Ranking, "design, outdated, assessment", "place#", "id")
            .WhereContains("search_text", nameof(search), search?.ToUpperInvariant())
            .ReadAsync(store, page, row => new AssetRisk(
                row.GetString(4),
                row.GetString(0),
                row.GetInt32(1) == 1,
                row.IsDBNull(2) ? null : JsonSerializer.Deserialize<Assessment>(row.GetString(2), ContractJson.Options)
            ));
    }

    private static async Task<RiskSummary> SummaryAsync(Store store, [FromServices] RiskSweep sweep)
    {
        var summary = await CountAsync(store);
        return await sweep.CatchUpAsync(summary.Outdated) ? await CountAsync(store) : summary;
    }

    private static async Task<RiskSummary> CountAsync(Store store)
    {
        var (assets, belowTarget, outdated) = await store.FirstOrDefaultAsync<(long, long, long)>(
            $"""
            SELECT COUNT(*), COUNT(CASE WHEN below_target = 1 THEN 1 END), COUNT(CASE WHEN {RiskSweep.IsOutdated} THEN 1 END)
            FROM {RiskSweep.Registered}
            """
        );
        return new RiskSummary(assets, belowTarget, outdated);
    }
}
