using System.Data.Common;
using Dapper;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.History;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Facts;

/// <summary>
/// Facts as rows. Readings and samples, which are nearly all of them, have columns; the rarer fields share one as JSON.
/// </summary>
internal static class FactRows
{
    public const string Columns = "time, number, kind, verdict, meter, value, component, sensor, details, sent_by";

    private const int PageSize = 20_000;

    public static Task InsertAsync(Transaction transaction, IReadOnlyCollection<RecordedFact> facts) =>
        transaction.InsertManyAsync("fleet_facts", $"asset, {Columns}", facts, static (row, recorded) =>
        {
            var fact = recorded.Fact;
            var isPlain = fact.Kind is FactKind.Meter or FactKind.Sensor or FactKind.Failure && !fact.Retract;
            row.Text(fact.Asset)
                .Time(fact.Time)
                .Whole(recorded.Number)
                .Whole((long)fact.Kind)
                .Whole((long)recorded.Verdict)
                .Real(fact.Meter)
                .Real(fact.Value)
                .Text(fact.Component)
                .Text(fact.Sensor)
                .Text(
                    isPlain
                        ? null
                        : Stored.Json(
                            new Details(
                                fact.Action,
                                fact.Mission,
                                fact.Next,
                                fact.FinalMeter,
                                fact.Retract ? true : null
                            )
                        )
                )
                .Text(recorded.SentBy);
        });

    /// <summary>Reads a row that starts with <see cref="Columns"/>.</summary>
    public static RecordedFact Read(DbDataReader row, string asset)
    {
        var details = row.IsDBNull(8) ? null : Stored.Parse<Details>(row.GetString(8));
        var fact = new Fact(asset, Stored.Time(row.GetInt64(0)), (FactKind)row.GetInt64(2))
        {
            Meter = row.IsDBNull(4) ? null : row.GetDouble(4),
            Value = row.IsDBNull(5) ? null : row.GetDouble(5),
            Component = row.IsDBNull(6) ? null : row.GetString(6),
            Sensor = row.IsDBNull(7) ? null : row.GetString(7),
            Action = details?.Action,
            Mission = details?.Mission,
            Next = details?.Next,
            FinalMeter = details?.FinalMeter,
            Retract = details?.Retract ?? false,
        };
        var verdict = (Verdict)row.GetInt64(3);
        return new RecordedFact(fact, row.GetString(9))
        {
            Number = row.GetInt64(1),
            Verdict = verdict,
            StoredVerdict = verdict,
        };
    }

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
        var sql = $"""
            SELECT {Columns} FROM fleet_facts WHERE asset = @asset AND (time, number) > (@time, @number) AND time <= @to
            {(
                component is null ? "" : "AND (component = @component OR meter IS NOT NULL)"
            )} ORDER BY time, number LIMIT {PageSize}
            """;
        List<RecordedFact> page = [];
        var time = from.UtcTicks;
        var number = 0L;
        while (
            await ReadAfterAsync(
                store,
                page,
                asset,
                sql,
                new
                {
                    asset,
                    time,
                    number,
                    to = to.UtcTicks,
                    component,
                }
            ) == PageSize
        )
        {
            var last = page[^1];
            time = last.Fact.Time.UtcTicks;
            number = last.Number;
            if (page.FindLastIndex(recorded => recorded.Fact.Time != last.Fact.Time) + 1 is > 0 and var whole)
            {
                yield return page[..whole];
                page = page[whole..];
            }
        }

        if (page.Count > 0)
        {
            yield return page;
        }
    }

    public static async Task<(long Waiting, long SetAside)> CountNotCountedAsync(Store store, string asset) =>
        await store.FirstOrDefaultAsync<(long, long)>(
            $"""
            SELECT COUNT(CASE WHEN {FactStatus.Waiting.Condition()} THEN 1 END), COUNT(CASE WHEN {FactStatus.SetAside.Condition()} THEN 1 END)
            FROM fleet_facts WHERE asset = @asset AND verdict <> 0
            """,
            new { asset }
        );

    private static Task<int> ReadAfterAsync(
        Store store,
        List<RecordedFact> page,
        string asset,
        string sql,
        object range
    ) =>
        store.ReadAsync(async connection =>
        {
            await using var rows = await connection.ExecuteReaderAsync(sql, range);
            var before = page.Count;
            while (await rows.ReadAsync())
            {
                page.Add(Read(rows, asset));
            }

            return page.Count - before;
        });

    private sealed record Details(
        string? Action,
        string? Mission,
        NextMission? Next,
        double? FinalMeter,
        bool? Retract
    );
}
