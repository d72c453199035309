using System.Globalization;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Silo;

/// <summary>
/// Orleans' membership table, in our own store. One version number guards the whole table, so a row needs no tag of its
/// own. Every operation waits out a database that is down: a silo would take the error as fatal.
/// </summary>
internal sealed class StoredMembership(Store store) : IMembershipTable
{
    public Task InitializeMembershipTableAsync(bool tryInitTableVersion, CancellationToken cancellationToken) =>
        store.Ready.WaitAsync(cancellationToken);

    public Task<MembershipTableData> ReadAllAsync(CancellationToken cancellationToken) =>
        ReadAsync(_ => true, cancellationToken);

    public Task<MembershipTableData> ReadRowAsync(SiloAddress key, CancellationToken cancellationToken) =>
        ReadAsync(key.Equals, cancellationToken);

    public Task<bool> InsertRowAsync(
        MembershipEntry entry,
        TableVersion tableVersion,
        CancellationToken cancellationToken
    ) =>
        SwapAsync(
            """
            INSERT INTO fleet_silos (address, alive_at, entry)
            VALUES (@address, @aliveAt, @entry)
            ON CONFLICT DO NOTHING
            """,
            entry,
            tableVersion,
            cancellationToken
        );

    public Task<bool> UpdateRowAsync(
        MembershipEntry entry,
        string etag,
        TableVersion tableVersion,
        CancellationToken cancellationToken
    ) =>
        SwapAsync(
            "UPDATE fleet_silos SET entry = @entry, alive_at = GREATEST(alive_at, @aliveAt) WHERE address = @address",
            entry,
            tableVersion,
            cancellationToken
        );

    public Task UpdateIAmAliveAsync(MembershipEntry entry, CancellationToken cancellationToken) =>
        Repeat.UntilAvailableAsync(
            () =>
                store.ExecuteAsync("UPDATE fleet_silos SET alive_at = @aliveAt WHERE address = @address", RowOf(entry)),
            cancellationToken
        );

    public async Task CleanupDefunctSiloEntriesAsync(DateTimeOffset beforeDate, CancellationToken cancellationToken)
    {
        foreach (var (entry, _) in (await ReadAllAsync(cancellationToken)).Members)
        {
            var lastNews = (entry.SuspectTimes ?? [])
                .Select(vote => vote.Item2)
                .Append(entry.StartTime)
                .Append(entry.IAmAliveTime)
                .Max();
            if (entry.Status == SiloStatus.Dead && lastNews < beforeDate.UtcDateTime)
            {
                await store.ExecuteAsync("DELETE FROM fleet_silos WHERE address = @address", RowOf(entry));
            }
        }
    }

    public Task DeleteMembershipTableEntriesAsync(string clusterId, CancellationToken cancellationToken) =>
        store.ExecuteAsync("DELETE FROM fleet_silos");

    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        InitializeMembershipTableAsync(tryInitTableVersion, default);

    public Task<MembershipTableData> ReadAll() => ReadAllAsync(default);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadRowAsync(key, default);

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        InsertRowAsync(entry, tableVersion, default);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        UpdateRowAsync(entry, etag, tableVersion, default);

    public Task UpdateIAmAlive(MembershipEntry entry) => UpdateIAmAliveAsync(entry, default);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        CleanupDefunctSiloEntriesAsync(beforeDate, default);

    public Task DeleteMembershipTableEntries(string clusterId) => DeleteMembershipTableEntriesAsync(clusterId, default);

    private static object RowOf(MembershipEntry entry) =>
        new
        {
            address = entry.SiloAddress.ToParsableString(),
            aliveAt = entry.IAmAliveTime.Ticks,
            entry = Stored.Json(Entry.Of(entry)),
        };

    // One statement, so that the entries and the version are of the same moment.
    private async Task<MembershipTableData> ReadAsync(Func<SiloAddress, bool> wanted, CancellationToken cancellation)
    {
        var rows = await Repeat.UntilAvailableAsync(
            () =>
                store.QueryAsync<SiloRow>(
                    "SELECT version, address, alive_at, entry FROM fleet_silo_version LEFT JOIN fleet_silos ON TRUE"
                ),
            cancellation
        );
        var tag = rows[0].Version.ToString(CultureInfo.InvariantCulture);
        var entries = rows.Where(row => row.Address is not null)
            .Select(row => Stored.Parse<Entry>(row.Entry!).ToOrleans(row.Address!, row.AliveAt!.Value));
        return new MembershipTableData(
            [.. entries.Where(entry => wanted(entry.SiloAddress)).Select(entry => Tuple.Create(entry, tag))],
            new TableVersion((int)rows[0].Version, tag)
        );
    }

    private Task<bool> SwapAsync(
        string change,
        MembershipEntry entry,
        TableVersion next,
        CancellationToken cancellation
    )
    {
        return Repeat.UntilAvailableAsync(() => store.WriteAsync(TrySwapAsync), cancellation);

        async Task<bool> TrySwapAsync(Transaction transaction)
        {
            var current = await transaction.FirstOrDefaultAsync<long>(
                "SELECT version FROM fleet_silo_version FOR UPDATE"
            );
            return current.ToString(CultureInfo.InvariantCulture) == next.VersionEtag
                && await transaction.ExecuteAsync(change, RowOf(entry)) == 1
                && await transaction.ExecuteAsync(
                    "UPDATE fleet_silo_version SET version = @Version",
                    new { next.Version }
                ) == 1;
        }
    }

    private sealed record Vote(string By, DateTime At);

    private sealed record Entry(SiloStatus Status, string Name, string Host, DateTime StartedAt, List<Vote> Suspicions)
    {
        public static Entry Of(MembershipEntry entry) =>
            new(
                entry.Status,
                entry.SiloName,
                entry.HostName,
                entry.StartTime,
                [.. (entry.SuspectTimes ?? []).Select(vote => new Vote(vote.Item1.ToParsableString(), vote.Item2))]
            );

        public MembershipEntry ToOrleans(string address, long aliveAt) =>
            new()
            {
                SiloAddress = SiloAddress.FromParsableString(address),
                Status = Status,
                SiloName = Name,
                HostName = Host,
                StartTime = StartedAt,
                IAmAliveTime = new DateTime(aliveAt, DateTimeKind.Utc),
                SuspectTimes = Suspicions.ConvertAll(vote =>
                    Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At)
                ),
            };
    }

    private sealed record SiloRow(long Version, string? Address, long? AliveAt, string? Entry);
}
