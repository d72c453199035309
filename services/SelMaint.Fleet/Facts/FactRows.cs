using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Facts;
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
    DateTimeOffset? To,
    bool NewestFirst
);

internal sealed record UncountedFacts(long Waiting, long SetAside);

/// <summary>
/// Facts as rows. Readings and samples, which are nearly all of them, have columns; the rarer fields share one as JSON.
/// </summary>
internal static class FactRows
{
    private const string Columns = "time, number, kind, verdict, meter, value, component, sensor, details, sent_by";

    // Bounds the memory of a replay, at one round trip for this many facts.
    private const int PageSize = 20_000;

    /// <summary>Adds the new facts, and stores the verdicts that have changed.</summary>
    public static async Task WriteAsync(Transaction transaction, List<AssetChange> changes)
    {
        await transaction.InsertManyAsync(
            "fleet_facts",
            changes.SelectMany(change => change.NewFacts, (change, recorded) => RowOf(change.After.Id, recorded))
        );
        await transaction.ExecuteManyAsync(
            "UPDATE fleet_facts SET verdict = @verdict WHERE asset = @Id AND time = @Time AND number = @Number",
            from change in changes
            from recorded in change.Rejudged
            select new
            {
                change.After.Id,
                recorded.Fact.Time,
                recorded.Number,
                verdict = (long)recorded.Verdict,
            }
        );
    }

    public static Task<Page<FactEntry>> ListAsync(Store store, FactFilter filter, PageRequest page)
    {
        var listing = new Listing("fleet_facts", Columns, "asset", "time#", "number#")
            .WhereEquals("asset", filter.Asset)
            .WhereEquals("component", filter.Component)
            .Where("kind =", (long?)filter.Kind)
            .Where(filter.Status is { } status ? HasStatus(status) : "1 = 1")
            .Where("time >=", filter.From?.UtcTicks)
            .Where("time <=", filter.To?.UtcTicks);
        var ordered = filter.NewestFirst ? listing.Descending() : listing;
        return ordered.ReadAsync(store, page, (FactRow row) => FactOf(row).ToEntry(row.Asset!));
    }

    /// <summary>An asset's facts between two times, both included, in pages that never split an instant.</summary>
    public static async IAsyncEnumerable<List<RecordedFact>> ReadAsync(
        Store store,
        string asset,
        DateTimeOffset from,
        DateTimeOffset to,
        FactSelection selection
    )
    {
        var isSelected = selection switch
        {
            { OnlyReadings: true } => $"AND (meter IS NOT NULL OR kind = {FactKind.Retired:D})",
            { Component: null } => "",
            _ => $"AND (kind <> {FactKind.Sensor:D} OR COALESCE(component, @Component) = @Component "
                + "OR meter IS NOT NULL)",
        };
        var sql = $"""
            SELECT {Columns} FROM fleet_facts
            WHERE asset = @asset AND (time, number) > (@time, @number) AND time <= @to {isSelected}
            ORDER BY time, number LIMIT {PageSize}
            """;
        List<RecordedFact> page = [];
        var range = new
        {
            asset,
            time = from.UtcTicks,
            number = 0L,
            to = to.UtcTicks,
            selection.Component,
        };
        while (await store.ReadIntoAsync(page, sql, range, (FactRow row) => FactOf(row)) == PageSize)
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
                SELECT COUNT(CASE WHEN {HasStatus(FactStatus.Waiting)} THEN 1 END) AS waiting,
                    COUNT(CASE WHEN {HasStatus(FactStatus.SetAside)} THEN 1 END) AS set_aside
                FROM fleet_facts WHERE asset = @asset AND verdict <> 0
                """,
                new { asset }
            )
        ).Single();

    // It spells out "verdict <> 0" so that the partial index is used.
    private static string HasStatus(FactStatus status)
    {
        var verdicts = Enum.GetValues<Verdict>().Where(verdict => verdict.Status() == status);
        var isListed = $"verdict IN ({string.Join(", ", verdicts.Select(verdict => (int)verdict))})";
        return status == FactStatus.Counted ? isListed : $"verdict <> 0 AND {isListed}";
    }

    private static FactRow RowOf(string asset, RecordedFact recorded)
    {
        var fact = recorded.Fact;
        var sample = fact as SensorReading;
        var shared = fact as AssetSensorReading;
        var isPlain =
            fact.Kind is FactKind.Meter or FactKind.Sensor or FactKind.Failure && recorded.Role == FactRole.Statement;
        return new FactRow(
            fact.Time,
            recorded.Number,
            (long)fact.Kind,
            (long)recorded.Verdict,
            fact.Meter,
            sample?.Value ?? shared?.Value,
            (fact as ComponentFact)?.Component,
            sample?.Sensor ?? shared?.Sensor,
            isPlain ? null : Stored.Json(DetailsOf(recorded.ToContract(asset), recorded.ReportsWorkSince)),
            recorded.SentBy,
            asset
        );
    }

    private static Details DetailsOf(Fact fact, DateTimeOffset? reportsWorkSince) =>
        new(
            fact.Action,
            fact.Mission,
            fact.Next,
            fact.FinalMeter,
            fact.Retract ? true : null,
            fact.Confirm ? true : null,
            fact.Serial,
            fact.State,
            reportsWorkSince
        );

    private static RecordedFact FactOf(FactRow row)
    {
        var details = Stored.ParseOrNull<Details>(row.Details);
        var verdict = (Verdict)row.Verdict;
        return new RecordedFact(ContentOf(row, details), row.SentBy)
        {
            Role = RecordedFact.RoleOf(details?.Retract == true, details?.Confirm == true),
            ReportsWorkSince = details?.ReportsWorkSince,
            Number = row.Number,
            Verdict = verdict,
            StoredVerdict = verdict,
        };
    }

    private static AssetFact ContentOf(FactRow row, Details? details) =>
        (FactKind)row.Kind switch
        {
            FactKind.Sensor when row.Component is null => new AssetSensorReading(
                row.Time,
                row.Sensor!,
                row.Value!.Value,
                row.Meter
            ),
            FactKind.Sensor => new SensorReading(row.Time, row.Component!, row.Sensor!, row.Value!.Value, row.Meter),
            FactKind.Meter => new MeterReading(row.Time, row.Meter!.Value),
            FactKind.MeterReplaced => new MeterReplacement(row.Time, row.Meter!.Value, details!.FinalMeter),
            FactKind.Failure => new ComponentFailure(row.Time, row.Component!, row.Meter),
            FactKind.Maintenance => new MaintenanceDone(row.Time, row.Component!, details!.Action!, row.Meter)
            {
                Serial = details.Serial,
                Fitted = details.State,
            },
            FactKind.MissionEnded => new MissionEnd(row.Time, details!.Mission!, details.Next, row.Meter),
            FactKind.Retired => new Retirement(row.Time, row.Meter),
            _ => throw new InvalidDataException($"A stored fact has the unknown kind {row.Kind}."),
        };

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
        bool? Retract,
        bool? Confirm,
        string? Serial,
        PartState? State,
        DateTimeOffset? ReportsWorkSince
    );
}
