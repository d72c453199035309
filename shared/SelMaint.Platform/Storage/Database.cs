using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Storage;

/// <summary>An open store, with the claim on its data folder if it needs one.</summary>
public sealed class Database : IDisposable
{
    private readonly DataFolder? claim;

    private Database(Store store, DataFolder? claim)
    {
        Store = store;
        this.claim = claim;
    }

    public Store Store { get; }

    /// <summary>
    /// Opens the store for a command, beside any server that is using it, and brings its schema up to date.
    /// </summary>
    /// <param name="postgres">
    /// The cluster's database; if null, the embedded one in <paramref name="dataFolder"/>.
    /// </param>
    public static async Task<Database> OpenAsync(string? postgres, string dataFolder, IReadOnlyList<IService> services)
    {
        var catalog = new ServiceCatalog(services, []);
        if (postgres is null)
        {
            DataFolder.Create(dataFolder);
        }

        var database = new Database(NewStore(postgres, dataFolder, catalog), null);
        return await database.PrepareAsync(store => store.MigrateAsync(catalog.Migrations));
    }

    public static bool ExistsIn(string dataFolder) => File.Exists(Path.Combine(dataFolder, SqliteStore.FileName));

    public void Dispose()
    {
        Store.Dispose();
        claim?.Dispose();
    }

    /// <summary>
    /// A cluster's database may not be up yet, so <see cref="SchemaUpgrade"/> migrates it in the background.
    /// </summary>
    internal static async Task<Database> ForServerAsync(ServerSettings settings, ServiceCatalog catalog)
    {
        if (settings.Cluster is { } cluster)
        {
            return new Database(NewStore(cluster.Postgres, settings.DataFolder, catalog), null);
        }

        var claim = new DataFolder(settings.DataFolder);
        return await new Database(NewStore(null, settings.DataFolder, catalog), claim).PrepareAsync(async store =>
        {
            await store.MigrateAsync(catalog.Migrations);
            await MessageTable.ResendAllAsync(store);
        });
    }

    /// <summary>Opens the store with the schema that a backup was made under.</summary>
    internal static Task<Database> ForImportAsync(
        string? postgres,
        string dataFolder,
        ServiceCatalog catalog,
        IReadOnlyList<Migration> migrations
    )
    {
        var claim = postgres is null ? new DataFolder(dataFolder) : null;
        return new Database(NewStore(postgres, dataFolder, catalog), claim).PrepareAsync(store =>
            store.MigrateAsync(migrations)
        );
    }

    private static Store NewStore(string? postgres, string dataFolder, ServiceCatalog catalog)
    {
        var outbox = new Outbox(catalog.Bindings, hasPublicExchange: postgres is not null, TimeProvider.System);
        return postgres is null ? new SqliteStore(dataFolder, outbox) : new PostgresStore(postgres, outbox);
    }

    private async Task<Database> PrepareAsync(Func<Store, Task> prepare)
    {
        try
        {
            await prepare(Store);
            return this;
        }
        catch (Exception error)
        {
            Dispose();
            if (error is UnavailableException or System.Data.Common.DbException or System.Net.Sockets.SocketException)
            {
                var cause = (error as UnavailableException)?.Explanation ?? error.Message;
                throw new StartupException($"Cannot open the database: {cause}", error);
            }

            throw;
        }
    }
}
