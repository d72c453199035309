using System.Data.Common;
using Dapper;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Storage;

/// <summary>
/// The database: SQLite when embedded, PostgreSQL in a cluster. Services write SQL that both understand, with four
/// column types: text, bigint (flags and times too, the latter as UTC ticks), double precision and bytes.
/// Parameters are named, as <c>@name</c>, and a row is read into a record that is named after its columns.
/// </summary>
public abstract class Store(Outbox outbox) : IDisposable
{
    internal const string DiskIsFull = "The database's disk is full, or takes no more writes.";

    /// <summary>More than a round of facts takes, so that a disk that passes the trial can do real work.</summary>
    private protected const int TrialBytes = 8 << 20;

    private readonly TaskCompletionSource migrated = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes once the database has been reached and its schema is current.</summary>
    public Task Ready => migrated.Task;

    public Outbox Outbox => outbox;

    /// <summary>What the database said when it ran out of space; null once it has room again.</summary>
    internal Exception? DiskFault { get; private set; }

    internal abstract string TableNamesSql { get; }

    /// <summary>Starts reading everything as of one moment, for however long that takes.</summary>
    internal abstract string BeginSnapshotSql { get; }

    /// <summary>Lets the transaction that it runs in take as long as it needs.</summary>
    internal abstract string LiftTimeLimitsSql { get; }

    /// <summary>Writes <see cref="TrialBytes"/> to the disk, and leaves nothing behind.</summary>
    private protected abstract string DiskTrialSql { get; }

    /// <summary>Refuses new work while the disk is full, which leaves what room there is to the work in hand.</summary>
    public void EnsureDiskHasRoom()
    {
        if (DiskFault is { } fault)
        {
            throw new UnavailableException(DiskIsFull, fault);
        }
    }

    public Task<List<T>> QueryAsync<T>(string sql, object? parameters = null) =>
        ReadAsync(connection => RowReader<T>.QueryAsync(connection, sql, parameters, null));

    /// <summary>Adds an item for each row to a list, without keeping the rows.</summary>
    /// <returns>How many it added.</returns>
    public Task<int> ReadIntoAsync<TRow, T>(List<T> items, string sql, object? parameters, Func<TRow, T> itemOf) =>
        ReadAsync(async connection =>
        {
            await using var reader = await connection.ExecuteReaderAsync(sql, parameters);
            var current = RowReader<TRow>.For(reader);
            var before = items.Count;
            while (await reader.ReadAsync())
            {
                items.Add(itemOf(current()));
            }

            return items.Count - before;
        });

    public async Task<T?> FirstOrDefaultAsync<T>(string sql, object? parameters = null) =>
        (await QueryAsync<T>(sql, parameters)).FirstOrDefault();

    internal Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read) =>
        GuardAsync(async () =>
        {
            await using var connection = await OpenAsync();
            return await read(connection);
        });

    /// <summary>
    /// Commits the work and the messages that it publishes together, durably, and then sends the messages.
    /// </summary>
    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> write) => CommitAsync(write);

    public Task WriteAsync(Func<Transaction, Task> write) =>
        WriteAsync(async transaction =>
        {
            await write(transaction);
            return true;
        });

    /// <summary>Does the work and rolls it back. Nothing is stored or sent.</summary>
    public Task TryOutAsync(Func<Transaction, Task> write) =>
        GuardAsync(async () =>
        {
            await using var transaction = await BeginAsync();
            await write(transaction);
            return true;
        });

    public Task<int> ExecuteAsync(string sql, object? parameters = null) =>
        WriteAsync(transaction => transaction.ExecuteAsync(sql, parameters));

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Clears <see cref="DiskFault"/> if a large write succeeds.</summary>
    internal async Task<bool> TryDiskAsync()
    {
        try
        {
            await ExecuteAsync(DiskTrialSql);
        }
        catch (UnavailableException)
        {
            return false;
        }
        catch (DbException)
        {
            // The trial itself is not allowed, as for a role that may not create tables. Real work must tell.
        }

        DiskFault = null;
        return true;
    }

    /// <summary>Every write passes here, which is where the tests make one fail.</summary>
    internal virtual Task<T> CommitAsync<T>(Func<Transaction, Task<T>> write) =>
        GuardAsync(async () =>
        {
            await using var transaction = await BeginAsync();
            var result = await write(transaction);
            await transaction.CommitAsync();
            return result;
        });

    /// <summary>Applies the migrations that the database lacks.</summary>
    internal async Task MigrateAsync(IReadOnlyList<Migration> migrations)
    {
        await ApplyAsync(migrations);
        migrated.TrySetResult();
    }

    private protected abstract Task ApplyAsync(IReadOnlyList<Migration> migrations);

    private protected abstract Task<DbConnection> OpenAsync();

    private protected abstract Task<Transaction> BeginAsync();

    /// <summary>Whether the fault lies with the database rather than with the work.</summary>
    private protected abstract bool IsOutage(Exception error);

    private protected abstract bool IsOutOfSpace(Exception error);

    private protected abstract void Release();

    private async Task<T> GuardAsync<T>(Func<Task<T>> work)
    {
        if (!Ready.IsCompleted)
        {
            throw new UnavailableException("The database has not been reached yet.");
        }

        try
        {
            return await work();
        }
        catch (Exception error) when (IsOutOfSpace(error))
        {
            DiskFault = error;
            throw new UnavailableException(DiskIsFull, error);
        }
        catch (Exception error) when (IsOutage(error))
        {
            throw new UnavailableException(
                // PostgreSQL stops altogether when its log does not fit.
                DiskFault is null
                    ? "The database is not available."
                    : $"The database is not available. {DiskIsFull}",
                error
            );
        }
    }
}
