using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Backups;

/// <summary>
/// A backup is gzipped JSON Lines: a <see cref="BackupHeader"/>; for each table a <see cref="TableHeader"/> and then
/// its rows as arrays; and a <see cref="BackupEnd"/>, without which it is known to be cut short. It names its
/// migrations, so a later release rebuilds that schema, loads it, and upgrades it as it would any database.
/// </summary>
internal static class BackupFormat
{
    public const string Name = "selmaint-backup-1";

    /// <summary>
    /// The tables that hold users' data: those with a service's prefix, less those that only describe running
    /// processes.
    /// </summary>
    public static async Task<List<string>> TablesAsync(Store store, ServiceCatalog services)
    {
        string[] owners = ["platform", .. services.All.Select(service => service.Role)];
        return
        [
            .. (await store.QueryAsync<string>(store.TableNamesSql))
                .Where(table => owners.Contains(table.Split('_')[0]))
                .Except(services.All.SelectMany(service => service.TransientTables).Append("platform_instances"))
                .Order(StringComparer.Ordinal),
        ];
    }
}

internal sealed record BackupHeader(string Format, DateTimeOffset CreatedAt, IReadOnlyList<string> Migrations);

internal sealed record TableHeader(string Table, IReadOnlyList<string> Columns, IReadOnlyList<ColumnType> Types);

internal sealed record BackupEnd(long Rows);

internal enum ColumnType
{
    Text,
    Whole,
    Real,
    Bytes,
}
