using System.Diagnostics;
using Npgsql;

namespace SelMaint.Testing;

/// <summary>Debian's PgBouncer on loopback, in front of a cluster's PostgreSQL.</summary>
public sealed class PgBouncer(ClusterInstallation cluster) : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly HeldPort port = new();
    private Process? process;

    public int Port => port.Number;

    /// <param name="mode">Its <c>pool_mode</c>.</param>
    /// <param name="sessions">How many of the server's it may use for one database. It hands them out in turn.</param>
    /// <param name="more">Further lines of its settings.</param>
    public static async Task<PgBouncer> StartAsync(
        ClusterInstallation cluster,
        string mode,
        int sessions,
        string more = ""
    )
    {
        var pooler = new PgBouncer(cluster);
        await pooler.RunAsync($"pool_mode = {mode}\ndefault_pool_size = {sessions}\n{more}");
        return pooler;
    }

    public string ConnectionTo(string database) =>
        new NpgsqlConnectionStringBuilder(cluster.ConnectionTo(database)) { Port = Port }.ConnectionString;

    public async ValueTask DisposeAsync()
    {
        process!.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        folder.Dispose();
        port.Dispose();
    }

    private async Task RunAsync(string settings)
    {
        var users = folder.Write("users", $"\"selmaint\" \"{cluster.Password}\"\n");
        var file = folder.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            * = host=127.0.0.1 port={new NpgsqlConnectionStringBuilder(cluster.Postgres).Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {Port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            server_round_robin = 1
            {settings}

            """
        );

        // It refuses to run as root, and reads its files before it becomes another user.
        process = Shell.Start("/usr/sbin/pgbouncer", Environment.IsPrivilegedProcess ? ["-u", "nobody", file] : [file]);
        await Shell.UntilItSaysAsync(process.StandardError, "process up");
    }
}
