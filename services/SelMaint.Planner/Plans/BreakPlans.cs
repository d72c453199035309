using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

/// <summary>The stored revisions of the plan for one break.</summary>
internal sealed class BreakPlans(Transaction transaction, string asset, DateTimeOffset endedAt)
{
    public static async Task<bool> IsOutdatedAsync(Store store, MissionEnded mission) =>
        mission.AssetVersion <= await store.FirstOrDefaultAsync<long>(
            "SELECT asset_version FROM planner_breaks WHERE asset = @Asset AND ended_at = @endedAt", new { mission.Asset, endedAt = mission.EndedAt.UtcTicks });

    /// <summary>Locks the break for this transaction, unless a report at least as new has been acted on.</summary>
    public async Task<bool> ClaimAsync(long assetVersion) => 1 == await transaction.ExecuteAsync(
        """
        INSERT INTO planner_breaks (asset, ended_at, asset_version) VALUES (@asset, @endedAt, @assetVersion)
        ON CONFLICT (asset, ended_at) DO UPDATE SET asset_version = excluded.asset_version WHERE planner_breaks.asset_version < excluded.asset_version
        """,
        new { asset, endedAt = endedAt.UtcTicks, assetVersion });

    public async Task<Plan?> LatestAsync() =>
        await transaction.FirstOrDefaultAsync<string>(
            "SELECT plan FROM planner_plans WHERE asset = @asset AND ended_at = @endedAt ORDER BY revision DESC LIMIT 1",
            new { asset, endedAt = endedAt.UtcTicks }) is { } json ? Stored.Parse<Plan>(json) : null;

    public Task SaveAsync(Plan plan, string problem) => transaction.ExecuteAsync(
        """
        INSERT INTO planner_plans (id, asset, ended_at, revision, mission, standing, plan, problem)
        VALUES (@Id, @asset, @endedAt, @Revision, @Mission, @standing, @json, @problem)
        ON CONFLICT (id) DO UPDATE SET plan = excluded.plan, problem = excluded.problem
        """,
        new { plan.Id, asset, endedAt = endedAt.UtcTicks, plan.Revision, plan.Mission, standing = plan.Standing.ToString(), json = Stored.Json(plan), problem });

    public async Task<Plan> RetireAsync(Plan plan, PlanStanding standing)
    {
        var retired = plan with { Standing = standing };
        await transaction.ExecuteAsync(
            "UPDATE planner_plans SET standing = @standing, plan = @json WHERE id = @Id", new { plan.Id, standing = standing.ToString(), json = Stored.Json(retired) });
        return retired;
    }
}
