using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.History;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Facts;

/// <summary>Each part that is null keeps every fact.</summary>
internal sealed record FactFilter(
    string? Asset,
    string? Component,
    FactKind? Kind,
    FactStatus? Status,
    DateTimeOffset? From,
    DateTimeOffset? To
);

internal sealed record UncountedFacts(long Waiting, long SetAside);

/// <summary>
/// Facts as rows. Readings and samples, which are nearly all of them, have columns; the rarer fields share one as JSON.
/// </summary>
internal static class FactRows
{
    private const string Columns = "time, number, kind, verdict, meter, value, component, sensor, details, sent_by";

    private const int PageSize = 20_000;

    public static Task InsertAsync(Transaction transaction, IEnumerable<RecordedFact> facts) =>
        transaction.InsertManyAsync("fleet_facts", facts.Select(RowOf));

    public static Task UpdateVerdictsAsync(Transaction transaction, IEnumerable<RecordedFact> facts) =>
        transaction.ExecuteManyAsync(
            "UPDATE fleet_facts SET verdict = @verdict WHERE asset = @Asset AND time = @Time AND number = @Number",
            facts.Select(each => new
            {
                each.Fact.Asset,
                each.Fact.Time,
                each.Number,
                verdict = (long)each.Verdict,
            })
        );

    public static Task<Page<T>> ListAsync<T>(
        Store store,
        FactFilter filter,
        PageRequest page,
        Func<RecordedFact, T> itemOf
    ) =>
        new Listing("fleet_facts", Columns, "asset", "time#", "number#")
            .WhereEquals("asset", filter.Asset)
            .WhereEquals("component", filter.Component)
            .Where("kind =", (long?)filter.Kind)
            .Where(filter.Status?.Condition() ?? "1 = 1")
            .Where("time >=", filter.From?.UtcTicks)
            .Where("time <=", filter.To?.UtcTicks)
            .ReadAsync(store, page, (FactRow row) => itemOf(FactOf(row, row.Asset!)));

    /// <summary>An asset's facts between two times, both included, in pages that never split an instant.</summary>
    /// <param name="component">If given, only its facts and those that carry a reading.</param>
    public static async IAsyncEnumerable<List<RecordedFact>> ReadAsync(
        Store store,
        string asset,
        DateTimeOffset from,
        DateTimeOffset to,
        string? component = null
    )
    {
        var ofComponent = component is null ? "" : "AND (component = @component OR meter IS NOT NULL)";
        var sql = $"""
            SELECT {Columns} FROM fleet_facts
            WHERE asset = @asset AND (time, number) > (@time, @number) AND time <= @to {ofComponent}
            ORDER BY time, number LIMIT {PageSize}
            """;
        List<RecordedFact> page = [];
        var range = new
        {
            asset,
            time = from.UtcTicks,
            number = 0L,
            to = to.UtcTicks,
            component,
        };
        while (await store.ReadIntoAsync(page, sql, range, (FactRow row) => FactOf(row, asset)) == PageSize)
        {
            var last = page[^1];
            range = range with { time = last.Fact.Time.UtcTicks, number = last.Number };
            var beforeLastInstant = page.FindLastIndex(recorded => recorded.Fact.Time != last.Fact.Time) + 1;
            if (beforeLastInstant > 0)
            {
                yield return page[..beforeLastInstant];
                page = page[beforeLastInstant..];
            }
        }

        if (page.Count > 0)
        {
            yield return page;
        }
    }

    public static async Task<UncountedFacts> CountNotCountedAsync(Store store, string asset) =>
        (
            await store.QueryAsync<UncountedFacts>(
                $"""
                SELECT COUNT(CASE WHEN {FactStatus.Waiting.Condition()} THEN 1 END) AS waiting,
                    COUNT(CASE WHEN {FactStatus.SetAside.Condition()} THEN 1 END) AS set_aside
                FROM fleet_facts WHERE asset = @asset AND verdict <> 0
                """,
                new { asset }
            )
        ).Single();

    private static FactRow RowOf(RecordedFact recorded)
    {
        var fact = recorded.Fact;
        var isPlain = fact.Kind is FactKind.Meter or FactKind.Sensor or FactKind.Failure && !fact.Retract;
        var details = isPlain
            ? null
            : new Details(fact.Action, fact.Mission, fact.Next, fact.FinalMeter, fact.Retract ? true : null);
        return new FactRow(
            fact.Time,
            recorded.Number,
            (long)fact.Kind,
            (long)recorded.Verdict,
            fact.Meter,
            fact.Value,
            fact.Component,
            fact.Sensor,
            details is null ? null : Stored.Json(details),
            recorded.SentBy,
            fact.Asset
        );
    }

    private static RecordedFact FactOf(FactRow row, string asset)
    {
        var details = Stored.ParseOrNull<Details>(row.Details);
        var fact = new Fact(asset, row.Time, (FactKind)row.Kind)
        {
            Meter = row.Meter,
            Value = row.Value,
            Component = row.Component,
            Sensor = row.Sensor,
            Action = details?.Action,
            Mission = details?.Mission,
            Next = details?.Next,
            FinalMeter = details?.FinalMeter,
            Retract = details?.Retract ?? false,
        };
        var verdict = (Verdict)row.Verdict;
        return new RecordedFact(fact, row.SentBy)
        {
            Number = row.Number,
            Verdict = verdict,
            StoredVerdict = verdict,
        };
    }

    // A struct, so that it adds no garbage for each fact. A replay leaves out the asset, which it knows.
    private readonly record struct FactRow(
        DateTimeOffset Time,
        long Number,
        long Kind,
        long Verdict,
        double? Meter,
        double? Value,
        string? Component,
        string? Sensor,
        string? Details,
        string SentBy,
        string? Asset = null
    );

    private sealed record Details(
        string? Action,
        string? Mission,
        NextMission? Next,
        double? FinalMeter,
        bool? Retract
    );
}
