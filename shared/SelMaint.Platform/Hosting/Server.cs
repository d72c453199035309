using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts;
using SelMaint.Platform.Access;
using SelMaint.Platform.Cluster;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Observability;
using SelMaint.Platform.OpenApi;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Hosting;

/// <summary>A running process: its share of the services on a store, a bus and a web server.</summary>
public sealed partial class Server : IAsyncDisposable
{
    private const int MinimumThreads = 16;
    private static readonly TimeSpan ReadinessPoll = TimeSpan.FromMilliseconds(100);

    private readonly WebApplication app;
    private readonly Database database;
    private readonly Task starting;

    private Server(WebApplication app, Database database)
    {
        this.app = app;
        this.database = database;
        starting = app.StartAsync();
    }

    /// <summary>Where it listens, with the port that it got if it asked for 0.</summary>
    public IReadOnlyList<string> Urls => [.. app.Urls];

    /// <summary>Starts without waiting for a cluster's database or broker.</summary>
    public static async Task<Server> StartAsync(ServerSettings settings, IReadOnlyList<IService> services)
    {
        // SQLite calls block their thread, and the pool would otherwise start with one thread per core.
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, MinimumThreads), completionPorts);

        var catalog = new ServiceCatalog(services, settings.Cluster?.Roles ?? [ServiceCatalog.EveryRole]);
        var database = await Database.ForServerAsync(settings, catalog);
        try
        {
            // A cluster's database may not be up yet, so there the key ring makes this check when it first reads the
            // keys.
            if (settings.Cluster is null)
            {
                LocalOnlyGuard.RefuseIfUnguarded(
                    settings,
                    await new ApiKeys(database.Store, TimeProvider.System).ListAsync() is not []
                );
            }

            return new Server(Build(settings, catalog, database.Store), database);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Waits until <c>/health/ready</c> would say so.</summary>
    /// <returns>False if it was told to stop first.</returns>
    public async Task<bool> WhenReadyAsync(CancellationToken cancellation)
    {
        var health = app.Services.GetRequiredService<HealthCheckService>();
        while (
            !starting.IsCompletedSuccessfully
            || (await health.CheckHealthAsync(CancellationToken.None)).Status != HealthStatus.Healthy
        )
        {
            ThrowIfFailed();
            if (cancellation.IsCancellationRequested || app.Lifetime.ApplicationStopping.IsCancellationRequested)
            {
                return false;
            }

            await Task.Delay(ReadinessPoll, CancellationToken.None);
        }

        if (app.Services.GetRequiredService<ServerSettings>().JsonLogs)
        {
            var log = app.Services.GetRequiredService<ILogger<Server>>();
            var urls = string.Join(", ", Urls);
            LogReady(log, urls);
        }

        return true;
    }

    /// <summary>Serves until the process is told to stop, or throws if a part of it fails for good.</summary>
    public async Task ServeAsync(CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation,
            app.Lifetime.ApplicationStopping
        );
        await Task.Delay(Timeout.Infinite, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ThrowIfFailed();
    }

    public async ValueTask DisposeAsync()
    {
        app.Lifetime.StopApplication();
        await starting.WaitAsync(TimeSpan.FromSeconds(5)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Whatever an unclean stop interrupts is still stored, as after a crash.
        await app.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.DisposeAsync();
        database.Dispose();
    }

    private static WebApplication Build(ServerSettings settings, ServiceCatalog catalog, Store store)
    {
        // The empty builder reads no settings files or variables, so nothing but our own flags decides where it
        // listens.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = RequestBody.MaxBytes;
        });
        builder.WebHost.UseSockets(sockets => sockets.MaxReadBufferSize = RequestBody.UnreservedBytes);
        builder.WebHost.UseUrls([.. settings.Urls]);

        // The web server must answer probes while a silo still waits for its database.
        builder.Services.Configure<HostOptions>(host =>
        {
            host.ServicesStartConcurrently = true;
            host.ShutdownTimeout = TimeSpan.FromSeconds(20);
        });
        builder
            .Services.AddSingleton(settings)
            .AddSingleton(catalog)
            .AddSingleton(_ => catalog.Designs)
            .AddSingleton(store)
            .AddSingleton(TimeProvider.System);
        builder.Services.AddSingleton<OutboundGuard>().AddSingleton<SecretBox>();
        builder.Services.AddHostedService<SchemaUpgrade>().AddHostedService<DiskWatch>();
        builder.Services.AddRouting().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(json => ContractJson.Configure(json.SerializerOptions));
        builder.Services.AddOpenApi(ApiDocument.Configure);
        builder.Services.AddHealth();
        builder.Services.AddSingleton(new InputMemory(InputMemory.HeapOfThisProcess));
        builder.AddAccess(settings.Access);
        builder.Services.AddForwarding(settings);
        builder.AddTelemetry(settings, catalog);
        foreach (var service in catalog.Local)
        {
            service.AddTo(builder, settings);
        }

        // Last in, so first to stop: consumers must finish while their grains are still there.
        builder.Services.AddBus(settings, catalog);

        var app = builder.Build();
        app.UseMiddleware<Problems>();
        app.UseRouting();
        var pages = catalog.Local.OfType<IPages>().SingleOrDefault();
        pages?.UseBeforeAccess(app);
        app.UseAccess();
        app.UseForwarding(settings);
        app.UseMiddleware<RouteIds>();
        MapRoutes(app, catalog);
        pages?.MapPages(app);
        return app;
    }

    private static void MapRoutes(WebApplication app, ServiceCatalog catalog)
    {
        app.MapGroup("").AllowAnonymous().MapHealth();
        app.MapPrometheusScrapingEndpoint().Needs(Scope.Read);
        app.MapOpenApi().RequireAuthorization();
        QueueRoutes.Map(app.MapGroup("/v1").WithTags("operations"));
        foreach (var service in catalog.All)
        {
            service.MapRoutes(app.MapGroup("/v1").WithTags(service.Role).WithMetadata(new ServedBy(service)));
        }
    }

    [LoggerMessage(LogLevel.Information, "SelMaint is ready at {Urls}")]
    private static partial void LogReady(ILogger logger, string urls);

    private void ThrowIfFailed()
    {
        var workers = app
            .Services.GetServices<IHostedService>()
            .OfType<BackgroundService>()
            .Select(worker => worker.ExecuteTask);
        var failures = workers
            .Prepend(starting)
            .Select(task => task?.Exception?.Flatten().InnerException)
            .OfType<Exception>()
            .ToList();

        // A refusal stops the parts that are still starting, and their failures must not hide it.
        switch (failures.Find(failure => failure is StartupException) ?? failures.FirstOrDefault())
        {
            case null:
                return;
            case StartupException refusal:
                throw new StartupException(refusal.Message, refusal);
            case IOException or System.Net.Sockets.SocketException when starting.Exception is { } failure:
                throw new StartupException(
                    $"Cannot listen: {failure.Flatten().InnerException?.Message} Choose another address with --urls.",
                    failure
                );
            case var failure:
                throw new StartupException($"The server stopped: {failure.Message}", failure);
        }
    }
}
