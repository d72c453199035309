using System.Diagnostics;
using Npgsql;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// The ceiling for storing facts: binary COPY of the same rows, 1,000 to a transaction, into a table with no index.
/// </summary>
internal static class BareCopy
{
    private const int Batches = 500;
    private const int RowsPerBatch = 1_000;

    public static async Task<double> RowsPerSecondAsync(string postgres)
    {
        await using var connection = new NpgsqlConnection($"{postgres};Gss Encryption Mode=Disable");
        await connection.OpenAsync();
        await using (var create = new NpgsqlCommand("CREATE TABLE bare_copy (LIKE fleet_facts)", connection))
        {
            await create.ExecuteNonQueryAsync();
        }

        Copy(connection, Batches / 5);
        var clock = Stopwatch.StartNew();
        Copy(connection, Batches);
        var rate = Batches * RowsPerBatch / clock.Elapsed.TotalSeconds;
        await using var drop = new NpgsqlCommand("DROP TABLE bare_copy", connection);
        await drop.ExecuteNonQueryAsync();
        return rate;
    }

    private static void Copy(NpgsqlConnection connection, int batches)
    {
        for (var batch = 0L; batch < batches; batch++)
        {
            using var copy = connection.BeginBinaryImport(
                "COPY bare_copy (asset, time, number, kind, verdict, value, component, sensor, "
                    + "sent_by) FROM STDIN (FORMAT BINARY)"
            );
            for (var row = 0L; row < RowsPerBatch; row++)
            {
                copy.StartRow();
                copy.Write("asset-123");
                copy.Write(batch);
                copy.Write(row);
                copy.Write(2L);
                copy.Write(0L);
                copy.Write(1.5);
                copy.Write("c12");
                copy.Write("vibration");
                copy.Write("local");
            }

            copy.Complete();
        }
    }
}
