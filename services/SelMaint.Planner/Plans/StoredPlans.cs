using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

/// <summary>Reads plans outside a transaction.</summary>
internal static class StoredPlans
{
    private const string LatestSql =
        "SELECT plan FROM planner_plans WHERE asset = @asset AND ended_at = @endedAt ORDER BY revision DESC LIMIT 1";

    public static async Task<bool> IsOutdatedAsync(this Store store, MissionEnded mission) =>
        mission.AssetVersion
        <= await store.FirstOrDefaultAsync<long>(
            "SELECT asset_version FROM planner_breaks WHERE asset = @Asset AND ended_at = @endedAt",
            new { mission.Asset, endedAt = mission.EndedAt.UtcTicks }
        );

    public static async Task<Plan?> LatestPlanAsync(this Store store, string asset, DateTimeOffset endedAt) =>
        await store.FirstOrDefaultAsync<string>(LatestSql, new { asset, endedAt = endedAt.UtcTicks }) is { } json
            ? Stored.Parse<Plan>(json)
            : null;

    public static Task<Page<Plan>> ListPlansAsync(
        this Store store,
        string? asset,
        string? mission,
        PlanStanding? standing,
        ApprovalStatus? approval,
        PageRequest page
    ) =>
        new Listing("planner_plans", "plan", "ended_at#", "asset", "revision#")
            .WhereEquals("asset", asset)
            .WhereEquals("mission", mission)
            .WhereEquals("standing", standing?.ToString())
            .WhereEquals("approval", approval?.ToString())
            .Descending()
            .ReadJsonAsync<Plan>(store, page);

    public static async Task<Plan> PlanAsync(this Store store, string id) =>
        Stored.Parse<Plan>(await ReadAsync(store, "plan", id));

    /// <summary>The JSON of the problem that the plan solves.</summary>
    public static Task<string> ProblemAsync(this Store store, string id) => ReadAsync(store, "problem", id);

    /// <summary>The same without any person's changes.</summary>
    public static Task<string> OriginalProblemAsync(this Store store, string id) =>
        ReadAsync(store, "COALESCE(original, problem)", id);

    private static async Task<string> ReadAsync(Store store, string column, string id) =>
        await store.FirstOrDefaultAsync<string>($"SELECT {column} FROM planner_plans WHERE id = @id", new { id })
        ?? throw RefusedException.NotFound("plan", id);
}
