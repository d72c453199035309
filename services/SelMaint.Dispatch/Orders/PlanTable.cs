using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Events;
using SelMaint.Domain.Work;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>The newest event about each revision of a plan, whatever the order in which the events came.</summary>
internal static class PlanTable
{
    private const string ByIdSql = "SELECT plan, type, received_at, components FROM dispatch_plans WHERE id = @id";

    public static Task RecordAsync(Transaction transaction, NumberedEvent news, Plan plan) =>
        transaction.ExecuteAsync(
            """
            INSERT INTO dispatch_plans (id, asset, ended_at, revision, sequence, type, received_at, plan, components)
            VALUES (@Id, @Asset, @endedAt, @Revision, @Sequence, @Type, @now, @json, @components)
            ON CONFLICT (id) DO UPDATE
            SET sequence = @Sequence, type = @Type, received_at = @now, plan = @json, components = @components
            WHERE dispatch_plans.sequence < @Sequence
            """,
            new
            {
                plan.Id,
                plan.Asset,
                endedAt = plan.MissionEndedAt.UtcTicks,
                plan.Revision,
                news.Sequence,
                news.Type,
                now = news.Time.UtcTicks,
                json = Stored.Json(plan),
                components = Stored.Json(news.Components),
            }
        );

    public static async Task<KnownPlan?> FindAsync(Store store, string id) =>
        Parse(await store.FirstOrDefaultAsync<PlanRow>(ByIdSql, new { id }));

    public static async Task<KnownPlan?> FindAsync(Transaction transaction, string id) =>
        Parse(await transaction.FirstOrDefaultAsync<PlanRow>(ByIdSql, new { id }));

    /// <summary>The revisions of the break next to this time, on one side of it.</summary>
    public static async Task<IReadOnlyList<RevisionHeader>> NearestBreakAsync(
        Transaction transaction,
        string asset,
        DateTimeOffset time,
        bool before
    )
    {
        var rows = await transaction.QueryAsync<HeaderRow>(
            $"""
            SELECT id, ended_at, type FROM dispatch_plans
            WHERE asset = @asset AND ended_at = (
                SELECT {(before ? "MAX" : "MIN")}(ended_at) FROM dispatch_plans
                WHERE asset = @asset AND ended_at {(before ? '<' : '>')} @ticks)
            ORDER BY revision
            """,
            new { asset, ticks = time.UtcTicks }
        );
        return rows.ConvertAll(row => new RevisionHeader(row.Id, row.EndedAt, PlanStates.Of(row.Type)));
    }

    private static KnownPlan? Parse(PlanRow? row) =>
        row is null
            ? null
            : new KnownPlan(
                Stored.Parse<Plan>(row.Plan),
                PlanStates.Of(row.Type),
                row.ReceivedAt,
                Stored.Parse<List<ComponentChoices>>(row.Components)
            );

    private sealed record PlanRow(string Plan, string Type, DateTimeOffset ReceivedAt, string Components);

    private sealed record HeaderRow(string Id, DateTimeOffset EndedAt, string Type);
}
