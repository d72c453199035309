using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Orders;
using SelMaint.Domain.Work;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Completions;

/// <summary>One asset's plans, alerts and work, within a transaction that holds the asset's lock.</summary>
internal sealed class WorkRecords(Transaction transaction, string asset) : IWorkRecords
{
    private const string InsertSql = """
        INSERT INTO dispatch_completions (occasion, component, asset, time, completion, is_report)
        VALUES (@Trigger, @Component, @Asset, @Time, @Completion, @IsReport)
        """;

    public CompletionLedger Ledger => new(this, asset);

    public static Task<Page<Completion>> ListCompletionsAsync(Store store, string? asset, PageRequest page) =>
        new Listing("dispatch_completions", "completion", "time#", "occasion", "component")
            .WhereEquals("asset", asset)
            .Descending()
            .ReadJsonAsync<Completion>(store, page);

    public Task<IReadOnlyList<RevisionHeader>> BreakBeforeAsync(DateTimeOffset time) =>
        PlanTable.NearestBreakAsync(transaction, asset, time, before: true);

    public Task<IReadOnlyList<RevisionHeader>> BreakAfterAsync(DateTimeOffset time) =>
        PlanTable.NearestBreakAsync(transaction, asset, time, before: false);

    public async Task<KnownPlan> PlanAsync(string id) => (await PlanTable.FindAsync(transaction, id))!;

    public Task<IReadOnlyList<KnownAlert>> OpenAlertsAsync() => AlertTable.OpenAsync(transaction, asset);

    public async Task<bool> IsRetiredAsync() =>
        await transaction.FirstOrDefaultAsync<long?>(
            "SELECT retired_at FROM dispatch_retirements WHERE asset = @asset",
            new { asset }
        )
            is not null;

    public Task RecordAsync(RetirementChanged changed) =>
        transaction.ExecuteManyAsync(
            """
            INSERT INTO dispatch_retirements (asset, asset_version, retired_at)
            VALUES (@Asset, @AssetVersion, @RetiredAt)
            ON CONFLICT (asset) DO UPDATE SET asset_version = excluded.asset_version, retired_at = excluded.retired_at
            WHERE dispatch_retirements.asset_version < excluded.asset_version
            """,
            [changed]
        );

    public Task RecordAsync(MaintenanceChanged changed, DateTimeOffset now) =>
        transaction.ExecuteManyAsync(
            """
            INSERT INTO dispatch_maintenance (asset, time, component, action, asset_version, received_at, work)
            VALUES (@asset, @Time, @Component, @Action, @AssetVersion, @now, @json)
            ON CONFLICT (asset, time, component, action) DO UPDATE
            SET asset_version = excluded.asset_version, work = excluded.work
            WHERE dispatch_maintenance.asset_version < excluded.asset_version
            """,
            changed.Work.Select(work => new
            {
                asset,
                work.Time,
                work.Component,
                work.Action,
                changed.AssetVersion,
                now,
                json = Stored.Json(work),
            })
        );

    public async Task<IReadOnlyList<KnownWork>> MaintenanceAsync(DateTimeOffset after, DateTimeOffset until)
    {
        var rows = await transaction.QueryAsync<MaintenanceRow>(
            """
            SELECT work, received_at FROM dispatch_maintenance WHERE asset = @asset AND time > @after AND time <= @until
            ORDER BY time, component, action
            """,
            Period(after, until)
        );
        return rows.ConvertAll(row => new KnownWork(Stored.Parse<RecordedWork>(row.Work), row.ReceivedAt));
    }

    public async Task<bool> HasMaintenanceAfterAsync(DateTimeOffset time) =>
        await transaction.FirstOrDefaultAsync<string>(
            "SELECT asset FROM dispatch_maintenance WHERE asset = @asset AND time > @after LIMIT 1",
            new { asset, after = time.UtcTicks }
        )
            is not null;

    public async Task<IReadOnlyList<TriggeredCompletion>> ReportsAsync(DateTimeOffset after)
    {
        var rows = await transaction.QueryAsync<ReportRow>(
            """
            SELECT occasion, completion FROM dispatch_completions
            WHERE asset = @asset AND time > @after AND is_report = 1 ORDER BY time
            """,
            new { asset, after = after.UtcTicks }
        );
        return rows.ConvertAll(row => new TriggeredCompletion(row.Occasion, Stored.Parse<Completion>(row.Completion)));
    }

    public Task AddReportAsync(TriggeredCompletion report) =>
        transaction.ExecuteManyAsync(
            $"""
            {InsertSql}
            ON CONFLICT (occasion, component) DO UPDATE
            SET time = excluded.time, completion = excluded.completion, is_report = 1
            """,
            [RowOf(report, isReport: true)]
        );

    public Task RemoveReportAsync(TriggeredCompletion report) =>
        transaction.ExecuteAsync(
            "DELETE FROM dispatch_completions WHERE occasion = @Trigger AND component = @Component",
            new { report.Trigger, report.Completion.Component }
        );

    public async Task ReplaceMatchesAsync(
        DateTimeOffset after,
        DateTimeOffset until,
        IReadOnlyList<TriggeredCompletion> matches
    )
    {
        await transaction.ExecuteAsync(
            """
            DELETE FROM dispatch_completions WHERE asset = @asset AND time > @after AND time <= @until AND is_report = 0
            """,
            Period(after, until)
        );
        await transaction.ExecuteManyAsync(
            $"{InsertSql} ON CONFLICT DO NOTHING",
            matches.Select(match => RowOf(match, isReport: false))
        );
    }

    private CompletionRow RowOf(TriggeredCompletion each, bool isReport) =>
        new(
            each.Trigger,
            each.Completion.Component,
            asset,
            each.Completion.Time,
            Stored.Json(each.Completion),
            isReport ? 1 : 0
        );

    private object Period(DateTimeOffset after, DateTimeOffset until) =>
        new
        {
            asset,
            after = after.UtcTicks,
            until = until.UtcTicks,
        };

    private sealed record MaintenanceRow(string Work, DateTimeOffset ReceivedAt);

    private sealed record ReportRow(string Occasion, string Completion);

    private sealed record CompletionRow(
        string Trigger,
        string Component,
        string Asset,
        DateTimeOffset Time,
        string Completion,
        long IsReport
    );
}
