using Dapper;
using Npgsql;

namespace SelMaint.Platform.Storage;

/// <summary>
/// A process's connections to PostgreSQL. One that goes straight to the server has its session to itself, so it takes
/// its settings once and keeps statements prepared. Behind a pooler such as PgBouncer the next transaction may get
/// another session, so nothing is prepared and every transaction makes the settings for itself.
/// </summary>
internal sealed class PostgresSessions : IDisposable
{
    /// <summary>An acknowledged commit must be on disk, whatever the server's default.</summary>
    public const string Durability = "synchronous_commit=on";

    // Enough for every statement of every service.
    private const int PreparedStatements = 200;

    // A frozen process must not keep its row locks.
    private static readonly string[] Settings =
    [
        "idle_in_transaction_session_timeout=10000",
        "statement_timeout=30000",
        Durability,
    ];
    private static readonly string AtStartUp = string.Join(' ', Settings.Select(setting => $"-c {setting}"));
    private static readonly string InTransaction = string.Join(';', Settings.Select(setting => $"SET LOCAL {setting}"));

    private readonly NpgsqlDataSource source;
    private readonly bool isPooled;

    public PostgresSessions(string address, bool isPooled)
    {
        this.isPooled = isPooled;
        var builder = new NpgsqlDataSourceBuilder(address);
        var settings = builder.ConnectionStringBuilder;
        settings.NoResetOnClose = true;
        settings.MaxAutoPrepare = isPooled ? 0 : PreparedStatements;
        settings.AutoPrepareMinUsages = 2;
        if (!isPooled)
        {
            settings.Options = $"{AtStartUp} {settings.Options}";
            builder.UsePhysicalConnectionInitializer(_ => throw new NotSupportedException(), RequireOwnSessionAsync);
        }

        source = builder.Build();
    }

    /// <summary>A pooler greets its client with a process id of its own making, not the session's.</summary>
    public static async Task<bool> IsPooledAsync(NpgsqlConnection connection) =>
        await connection.ExecuteScalarAsync<int>("SELECT pg_backend_pid()") != connection.ProcessID;

    public ValueTask<NpgsqlConnection> OpenAsync() => source.OpenConnectionAsync();

    public async Task<NpgsqlTransaction> BeginAsync(NpgsqlConnection connection)
    {
        var transaction = await connection.BeginTransactionAsync();
        if (isPooled)
        {
            await connection.ExecuteAsync(InTransaction);
        }

        return transaction;
    }

    public void Dispose() => source.Dispose();

    // A pooler that was put in later may drop the start-up settings without a word, and with them durability.
    private static async Task RequireOwnSessionAsync(NpgsqlConnection connection)
    {
        if (await IsPooledAsync(connection))
        {
            throw new NpgsqlException("The database's address now leads to a connection pooler. Restart SelMaint.");
        }
    }
}
