using System.IO.Compression;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Backups;

/// <summary>Loads a backup into an empty store of either kind, in one transaction: all of it or nothing.</summary>
public static class Import
{
    private const int RowsPerInsert = 2_000;

    /// <param name="postgres">
    /// The cluster's database; if null, the embedded one in <paramref name="dataFolder"/>.
    /// </param>
    /// <returns>The number of rows loaded.</returns>
    public static async Task<long> ReadAsync(
        Stream backup,
        string? postgres,
        string dataFolder,
        IReadOnlyList<IService> services,
        Action<long> progress,
        CancellationToken cancellation
    )
    {
        var catalog = new ServiceCatalog(services, []);
        await using var unpacked = new GZipStream(backup, CompressionMode.Decompress, leaveOpen: true);
        await using var lines = JsonSerializer
            .DeserializeAsyncEnumerable<JsonElement>(unpacked, topLevelValues: true, cancellationToken: cancellation)
            .GetAsyncEnumerator(cancellation);
        try
        {
            using var database = await Database.ForImportAsync(
                postgres,
                dataFolder,
                catalog,
                await MigrationsAsync(lines, catalog)
            );
            var tables = await BackupFormat.TablesAsync(database.Store, catalog);
            var rows = await database.Store.WriteAsync(async transaction =>
            {
                await transaction.ExecuteAsync(database.Store.LiftTimeLimitsSql);
                await RequireEmptyAsync(transaction, tables);
                return await LoadAsync(transaction, lines, tables, progress);
            });
            await database.Store.MigrateAsync(catalog.Migrations);
            await MessageTable.ResendAllAsync(database.Store);
            return rows;
        }
        catch (Exception error)
            when (error is JsonException or InvalidDataException or FormatException or KeyNotFoundException)
        {
            throw new InputException(
                "backup",
                "is not a whole file written by `selmaint export`; nothing was imported"
            );
        }
    }

    private static async Task<List<Migration>> MigrationsAsync(
        IAsyncEnumerator<JsonElement> lines,
        ServiceCatalog catalog
    )
    {
        var header = await lines.MoveNextAsync() ? lines.Current.Deserialize<BackupHeader>(ContractJson.Options) : null;
        if (header is not { Format: BackupFormat.Name, Migrations: not null })
        {
            throw new InvalidDataException();
        }

        return
            header.Migrations.Except(catalog.Migrations.Select(migration => migration.Name)).FirstOrDefault()
                is { } unknown
            ? throw new InputException(
                "backup",
                $"was written by a newer SelMaint (it has the migration {Names.Quote(unknown)}); upgrade this one"
            )
            : [.. catalog.Migrations.Where(migration => header.Migrations.Contains(migration.Name))];
    }

    private static async Task RequireEmptyAsync(Transaction transaction, List<string> tables)
    {
        foreach (var table in tables)
        {
            if (
                await transaction.FirstOrDefaultAsync<long>(
                    $"SELECT COUNT(*) FROM (SELECT 1 FROM {table} LIMIT 1) AS first_row"
                ) > 0
            )
            {
                throw new StartupException(
                    $"The target already holds data (in {table}), and nothing was changed. "
                        + "Import into a new folder or an empty database."
                );
            }
        }
    }

    private static async Task<long> LoadAsync(
        Transaction transaction,
        IAsyncEnumerator<JsonElement> lines,
        List<string> tables,
        Action<long> progress
    )
    {
        var rows = new List<JsonElement>();
        var count = 0L;
        TableHeader? table = null;
        while (await lines.MoveNextAsync())
        {
            var line = lines.Current;
            if (rows.Count > 0 && (rows.Count == RowsPerInsert || line.ValueKind != JsonValueKind.Array))
            {
                await transaction.InsertManyAsync(table!.Table, string.Join(", ", table.Columns), rows, (row, values) =>
                    WriteRow(row, values, table.Types)
                );
                count += rows.Count;
                progress(count);
                rows.Clear();
            }

            if (line.ValueKind == JsonValueKind.Array && line.GetArrayLength() == table?.Types.Count)
            {
                rows.Add(line);
            }
            else if (
                line.Deserialize<TableHeader>(ContractJson.Options) is
                { Table: not null, Columns: not null, Types: not null } next
            )
            {
                // The names go into SQL, so nothing but our own tables and plain column names will do.
                var isOurs =
                    tables.Contains(next.Table)
                    && next.Columns.All(column =>
                        column.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
                    );
                table = isOurs ? next : throw new InvalidDataException();
            }
            else
            {
                // Reading past the last line is what makes gzip verify its checksum.
                return line.Deserialize<BackupEnd>(ContractJson.Options)?.Rows == count && !await lines.MoveNextAsync()
                    ? count
                    : throw new InvalidDataException();
            }
        }

        throw new InvalidDataException();
    }

    private static void WriteRow(RowWriter row, JsonElement values, IReadOnlyList<ColumnType> types)
    {
        var column = 0;
        foreach (var value in values.EnumerateArray())
        {
            var isNull = value.ValueKind == JsonValueKind.Null;
            _ = (types[column++], value.ValueKind) switch
            {
                (ColumnType.Text, JsonValueKind.String or JsonValueKind.Null) => row.Text(value.GetString()),
                (ColumnType.Whole, JsonValueKind.Number or JsonValueKind.Null) => row.Whole(
                    isNull ? null : value.GetInt64()
                ),
                (ColumnType.Real, JsonValueKind.Number or JsonValueKind.Null) => row.Real(
                    isNull ? null : value.GetDouble()
                ),
                (ColumnType.Bytes, JsonValueKind.String or JsonValueKind.Null) => row.Bytes(
                    isNull ? null : value.GetBytesFromBase64()
                ),
                _ => throw new InvalidDataException(),
            };
        }
    }
}
