using System.Buffers;
using System.Data.Common;
using System.IO.Compression;
using System.Text.Json;
using Dapper;
using SelMaint.Contracts;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Backups;

/// <summary>Writes everything as of one moment, messages on their way included, while servers go on working.</summary>
public sealed class Export : IDisposable
{
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Utf8JsonWriter json;
    private readonly Stream output;

    private Export(Stream target)
    {
        output = new BufferedStream(new GZipStream(target, CompressionLevel.Fastest, leaveOpen: true), 1 << 16);
        json = new Utf8JsonWriter(line, new JsonWriterOptions { Encoder = ContractJson.Options.Encoder });
    }

    /// <returns>The number of rows written.</returns>
    public static async Task<long> WriteAsync(
        Storage.Store store,
        IReadOnlyList<IService> services,
        Stream target,
        Action<long> progress,
        CancellationToken cancellation
    )
    {
        var catalog = new ServiceCatalog(services, []);
        var tables = await BackupFormat.TablesAsync(store, catalog);
        using var export = new Export(target);
        export.WriteLine(
            new BackupHeader(
                BackupFormat.Name,
                DateTimeOffset.UtcNow,
                [.. catalog.Migrations.Select(migration => migration.Name)]
            )
        );
        return await store.ReadAsync(async connection =>
        {
            var count = 0L;
            await connection.ExecuteAsync(store.BeginSnapshotSql);
            foreach (var table in tables)
            {
                await using var rows = await connection.ExecuteReaderAsync($"SELECT * FROM {table}");
                var columns = Enumerable.Range(0, rows.FieldCount).ToList();
                var types = columns.ConvertAll(column => TypeOf(rows.GetDataTypeName(column)));
                export.WriteLine(new TableHeader(table, columns.ConvertAll(rows.GetName), types));
                while (await rows.ReadAsync(cancellation))
                {
                    export.WriteRow(rows, types);
                    progress(++count);
                }
            }

            await connection.ExecuteAsync("COMMIT TRANSACTION");
            export.WriteLine(new BackupEnd(count));
            return count;
        });
    }

    public void Dispose()
    {
        json.Dispose();
        output.Dispose();
    }

    private static ColumnType TypeOf(string declared) =>
        declared.ToUpperInvariant() switch
        {
            "TEXT" => ColumnType.Text,
            "BIGINT" => ColumnType.Whole,
            "DOUBLE PRECISION" => ColumnType.Real,
            "BLOB" or "BYTEA" => ColumnType.Bytes,
            _ => throw new NotSupportedException($"A column of type {declared} cannot be exported."),
        };

    private void WriteRow(DbDataReader row, List<ColumnType> types)
    {
        json.WriteStartArray();
        for (var column = 0; column < types.Count; column++)
        {
            switch (row.IsDBNull(column) ? (ColumnType?)null : types[column])
            {
                case ColumnType.Text:
                    json.WriteStringValue(row.GetString(column));
                    break;
                case ColumnType.Whole:
                    json.WriteNumberValue(row.GetInt64(column));
                    break;
                case ColumnType.Real:
                    json.WriteNumberValue(row.GetDouble(column));
                    break;
                case ColumnType.Bytes:
                    json.WriteBase64StringValue(row.GetFieldValue<byte[]>(column));
                    break;
                default:
                    json.WriteNullValue();
                    break;
            }
        }

        json.WriteEndArray();
        EndLine();
    }

    private void WriteLine<T>(T value)
    {
        JsonSerializer.Serialize(json, value, ContractJson.Options);
        EndLine();
    }

    private void EndLine()
    {
        json.Flush();
        output.Write(line.WrittenSpan);
        output.WriteByte((byte)'\n');
        line.ResetWrittenCount();
        json.Reset();
    }
}
