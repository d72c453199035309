using System.CommandLine;
using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Serving;
using SelMaint.Platform;
using SelMaint.Platform.Storage;

namespace SelMaint.Host.Keys;

/// <summary>Where the keys are, and how long to wait for a database that is still starting.</summary>
internal sealed class KeyStoreFlags(Command command, Terminal terminal)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly StoreFlags store = new(command);
    private readonly Setting wait = new(
        command,
        "--wait",
        "seconds",
        "Keep trying this long to reach the database. Default: 0"
    );

    /// <summary>Shown with a new key, since one made in the wrong folder guards nothing.</summary>
    public string Place(ParseResult parsed) =>
        store.Postgres.Text(parsed) is null ? Path.GetFullPath(store.DataFolder(parsed)) : "the cluster's database";

    public Task<Database> OpenExistingAsync(ParseResult parsed, CancellationToken cancellation) =>
        store.Postgres.Text(parsed) is not null || Database.ExistsIn(store.DataFolder(parsed))
            ? OpenAsync(parsed, cancellation)
            : throw new InputException("--data", $"{Place(parsed)} holds no SelMaint data");

    public async Task<Database> OpenAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var patience = TimeSpan.FromSeconds(wait.Number(parsed, 0, 86_400) ?? 0);
        var waited = Stopwatch.StartNew();
        string? lastCause = null;
        while (true)
        {
            try
            {
                return await Database.OpenAsync(store.Postgres.Text(parsed), store.DataFolder(parsed), Services.All);
            }
            catch (Exception error) when (MayPass(error) && waited.Elapsed < patience)
            {
                if (error.Message != lastCause)
                {
                    await terminal.Error.WriteLineAsync($"Waiting. {lastCause = error.Message}");
                }

                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private static bool MayPass(Exception error) =>
        error is TimeoutException or StartupException { InnerException: DbException or SocketException };
}
