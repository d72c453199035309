using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

/// <summary>
/// The stored revisions of the plan for one break, locked for one transaction. Every change that it stores, it
/// announces.
/// </summary>
internal sealed class BreakPlans
{
    private readonly Transaction transaction;
    private readonly string asset;
    private readonly long endedAt;

    private BreakPlans(Transaction transaction, string asset, long endedAt)
    {
        this.transaction = transaction;
        this.asset = asset;
        this.endedAt = endedAt;
    }

    public static async Task<BreakPlans> LockAsync(Transaction transaction, string asset, DateTimeOffset endedAt)
    {
        await transaction.LockAsync($"plans of {asset}");
        return new BreakPlans(transaction, asset, endedAt.UtcTicks);
    }

    /// <summary>False if a report at least as new has been acted on.</summary>
    public async Task<bool> ClaimAsync(long assetVersion) =>
        1
        == await transaction.ExecuteAsync(
            """
            INSERT INTO planner_breaks (asset, ended_at, asset_version) VALUES (@asset, @endedAt, @assetVersion)
            ON CONFLICT (asset, ended_at) DO UPDATE SET asset_version = excluded.asset_version
            WHERE planner_breaks.asset_version < excluded.asset_version
            """,
            new
            {
                asset,
                endedAt,
                assetVersion,
            }
        );

    public async Task<Plan?> LatestAsync() =>
        await transaction.FirstOrDefaultAsync<string>(StoredPlans.LatestSql, new { asset, endedAt }) is { } json
            ? Stored.Parse<Plan>(json)
            : null;

    /// <summary>The plan that a person is acting on, unless another has taken its place since they looked.</summary>
    public async Task<Plan> RequireCurrentAsync(string id) =>
        (await LatestAsync())! switch
        {
            { Standing: PlanStanding.Withdrawn } => throw new RefusedException(
                StatusCodes.Status409Conflict,
                "This plan was withdrawn, because the end of its mission was retracted."
            ),
            var latest when latest.Id != id => throw new RefusedException(
                StatusCodes.Status409Conflict,
                $"This plan has been superseded by revision {latest.Revision}, which is {latest.Id}."
            ),
            var latest => latest,
        };

    /// <summary>Stores the next revision, or new figures for the latest.</summary>
    public async Task IssueAsync(Plan plan, Plan? latest, BreakProblem problem)
    {
        await transaction.ExecuteAsync(
            """
            INSERT INTO planner_plans (id, asset, ended_at, revision, mission, standing, approval, plan, problem,
                original)
            VALUES (@Id, @asset, @endedAt, @Revision, @Mission, @standing, @approval, @planJson, @problemJson,
                @OriginalJson)
            ON CONFLICT (id) DO UPDATE
            SET plan = excluded.plan, problem = excluded.problem, original = excluded.original
            """,
            new
            {
                plan.Id,
                asset,
                endedAt,
                plan.Revision,
                plan.Mission,
                standing = plan.Standing.ToString(),
                approval = plan.Approval?.Status.ToString(),
                planJson = Stored.Json(plan),
                problemJson = problem.Json,
                problem.OriginalJson,
            }
        );
        if (plan.Revision != latest?.Revision)
        {
            if (latest is { Standing: PlanStanding.Current })
            {
                await UpdateAsync(latest with { Standing = PlanStanding.Superseded });
            }

            await AnnounceAsync(plan, problem.ToSolve);
        }
    }

    /// <summary>Stores a plan's new standing or approval.</summary>
    public async Task ChangeAsync(Plan plan)
    {
        await UpdateAsync(plan);
        var problem = await transaction.FirstOrDefaultAsync<string>(
            "SELECT problem FROM planner_plans WHERE id = @Id",
            new { plan.Id }
        );
        await AnnounceAsync(plan, Stored.Parse<Problem>(problem!));
    }

    private Task<int> UpdateAsync(Plan plan) =>
        transaction.ExecuteAsync(
            "UPDATE planner_plans SET standing = @standing, approval = @approval, plan = @json WHERE id = @Id",
            new
            {
                plan.Id,
                standing = plan.Standing.ToString(),
                approval = plan.Approval?.Status.ToString(),
                json = Stored.Json(plan),
            }
        );

    private async Task AnnounceAsync(Plan plan, Problem problem)
    {
        PlanEvent news = plan switch
        {
            { Standing: PlanStanding.Withdrawn } => new PlanWithdrawn(plan),
            { CanBeFollowed: false } => new PlanNotice(plan),
            { Approval.Status: ApprovalStatus.Pending } => new PlanProposed(plan),
            { Approval.Status: ApprovalStatus.Rejected } => new PlanRejected(plan),
            _ => new PlanPublished(plan),
        };
        var actions = problem.Types.ToDictionary(
            type => type.Key,
            type => type.Value.Actions.Select(action => action.Id).Distinct().ToList()
        );
        transaction.Publish(
            news with
            {
                Sequence = await transaction.FirstOrDefaultAsync<long>(
                    """
                    INSERT INTO planner_assets (asset, events) VALUES (@asset, 1)
                    ON CONFLICT (asset) DO UPDATE SET events = planner_assets.events + 1 RETURNING events
                    """,
                    new { asset }
                ),
                Components =
                [
                    .. problem.Components.Select(each => new ComponentChoices(
                        each.Id,
                        each.State.Working,
                        actions[each.Type]
                    )),
                ],
            }
        );
    }
}
