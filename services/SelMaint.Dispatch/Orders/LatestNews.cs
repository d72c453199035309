using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Events;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <param name="Type">Of the newest event about this revision.</param>
internal sealed record KnownPlan(
    Plan Plan,
    string Type,
    DateTimeOffset ReceivedAt,
    IReadOnlyList<ComponentChoices> Components
);

internal sealed record KnownAlert(Alert Alert, DateTimeOffset ReceivedAt);

/// <summary>The newest word on each plan and alert, whatever the order in which the events came.</summary>
internal static class LatestNews
{
    private const string PlanSql = "SELECT plan, type, received_at, components FROM dispatch_plans";

    public static Task<int> RecordAsync(Transaction transaction, NumberedEvent news) =>
        news.Plan is { } plan
            ? transaction.ExecuteAsync(
                """
                INSERT INTO dispatch_plans
                    (id, asset, ended_at, revision, sequence, type, received_at, plan, components)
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
            )
            : transaction.ExecuteAsync(
                """
                INSERT INTO dispatch_alerts (id, asset, revision, is_open, received_at, alert)
                VALUES (@Id, @Asset, @Sequence, @isOpen, @now, @json)
                ON CONFLICT (id) DO UPDATE
                SET revision = @Sequence, is_open = @isOpen, received_at = @now, alert = @json
                WHERE dispatch_alerts.revision < @Sequence
                """,
                new
                {
                    news.Alert!.Id,
                    news.Asset,
                    news.Sequence,
                    isOpen = news.Alert.Status == AlertStatus.Open ? 1L : 0L,
                    now = news.Time.UtcTicks,
                    json = Stored.Json(news.Alert),
                }
            );

    public static async Task<KnownPlan?> FindPlanAsync(Store store, string id) =>
        Parse(await store.FirstOrDefaultAsync<PlanRow>($"{PlanSql} WHERE id = @id", new { id }));

    /// <summary>
    /// The revision that counts for the asset's latest break: the highest that is not waiting for approval.
    /// </summary>
    public static async Task<KnownPlan?> PlanInForceAsync(Transaction transaction, string asset) =>
        Parse(
            await transaction.FirstOrDefaultAsync<PlanRow>(
                $"""
                {PlanSql} WHERE asset = @asset AND type <> @proposed AND ended_at = (
                    SELECT ended_at FROM dispatch_plans latest
                    WHERE asset = @asset AND type <> @withdrawn AND NOT EXISTS (
                        SELECT 1 FROM dispatch_plans later
                        WHERE later.asset = @asset AND later.ended_at = latest.ended_at
                            AND later.revision > latest.revision)
                    ORDER BY ended_at DESC LIMIT 1)
                ORDER BY revision DESC LIMIT 1
                """,
                new
                {
                    asset,
                    proposed = EventTypes.Of<PlanProposed>(),
                    withdrawn = EventTypes.Of<PlanWithdrawn>(),
                }
            )
        );

    public static async Task<List<KnownAlert>> OpenAlertsAsync(Transaction transaction, string asset) =>
        (
            await transaction.QueryAsync<AlertRow>(
                "SELECT alert, received_at FROM dispatch_alerts WHERE asset = @asset AND is_open = 1 ORDER BY id",
                new { asset }
            )
        ).ConvertAll(row => new KnownAlert(Stored.Parse<Alert>(row.Alert), row.ReceivedAt));

    private static KnownPlan? Parse(PlanRow? row) =>
        row is null
            ? null
            : new KnownPlan(
                Stored.Parse<Plan>(row.Plan),
                row.Type,
                row.ReceivedAt,
                Stored.Parse<List<ComponentChoices>>(row.Components)
            );

    private sealed record PlanRow(string Plan, string Type, DateTimeOffset ReceivedAt, string Components);

    private sealed record AlertRow(string Alert, DateTimeOffset ReceivedAt);
}
