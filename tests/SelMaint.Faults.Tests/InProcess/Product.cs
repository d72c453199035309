using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using SelMaint.Cbm;
using SelMaint.Contracts;
using SelMaint.Dispatch;
using SelMaint.Domain.Assets;
using SelMaint.Faults.Tests.Injection;
using SelMaint.Fleet;
using SelMaint.Fleet.Assets;
using SelMaint.Ingest;
using SelMaint.Planner;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>
/// The five services as they register their own parts and routes. This is done once, so that starting a process is no
/// more than making a container.
/// </summary>
internal static class Product
{
    // Low enough for the scenario's short histories to have their replays deferred.
    private const int FactsReplayedAtOnce = 300;

    private static readonly ServiceDescriptor[] Parts;

    static Product()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore();
        foreach (var service in Catalog.All)
        {
            service.AddTo(builder, Settings);
        }

        AddPlatform(builder.Services);
        var parts = builder.Services.Where(part => IsOurs(part.ServiceType)).ToList();

        // Routes are told by these registrations which of their parameters are parts. They take them from the process.
        builder.Services.AddSingleton<Store>(_ => throw new NotSupportedException()).AddSingleton(TimeProvider.System);
        builder
            .Services.AddRouting()
            .Configure<RouteOptions>(routes => routes.SuppressCheckForUnhandledSecurityMetadata = true);
        builder.Services.ConfigureHttpJsonOptions(json => ContractJson.Configure(json.SerializerOptions));
        var shared = builder.Build().Services;
        Parts = [.. parts, ServiceDescriptor.Singleton(shared.GetRequiredService<IOptions<JsonOptions>>())];
        Routes = new ApplicationBuilder(shared).UseMiddleware<Problems>().UseRouting().UseEndpoints(Map).Build();
    }

    public static ServiceCatalog Catalog { get; } =
        new(
            [new IngestService(), new FleetService(), new CbmService(), new PlannerService(), new DispatchService()],
            [ServiceCatalog.EveryRole]
        );

    public static ServerSettings Settings { get; } =
        new() { AllowedHosts = new("127.0.0.1"), SecretKeys = [new SecretKey(new string('k', 32))] };

    public static RequestDelegate Routes { get; }

    /// <summary>A process with nothing in its memory. None of its background loops runs.</summary>
    public static ServiceProvider StartProcess(Store store, TimeProvider clock, FaultSchedule faults)
    {
        var parts = new ServiceCollection()
            .Add(Parts)
            .AddSingleton(store)
            .AddSingleton(clock)
            .AddSingleton(faults)
            .AddSingleton(new ReplayLimits { FactsReplayedAtOnce = FactsReplayedAtOnce })
            .AddSingleton<WakeSweep>()
            .AddSingleton<ILoggerFactory>(NullLoggerFactory.Instance)
            .AddSingleton(typeof(ILogger<>), typeof(NullLogger<>))
            .AddMetrics();
        Silo.AddTo(parts);
        return parts.BuildServiceProvider();
    }

    private static bool IsOurs(Type type) =>
        type.Namespace?.StartsWith(nameof(SelMaint), StringComparison.Ordinal) == true;

    private static void AddPlatform(IServiceCollection parts)
    {
        parts
            .AddSingleton(Settings)
            .AddSingleton(Catalog.Designs)
            .AddSingleton<OutboundGuard>()
            .AddSingleton<SecretBox>()
            .AddSingleton(_ => new InputMemory(InputMemory.HeapOfThisProcess))
            .AddSingleton(Stub.With<IBroker>((nameof(IBroker.IsUp), true)))
            .AddSingleton(provider => new Backlog(
                provider.GetRequiredService<Store>(),
                Catalog,
                provider.GetRequiredService<System.Diagnostics.Metrics.IMeterFactory>(),
                provider.GetRequiredService<TimeProvider>(),
                NullLogger<Backlog>.Instance
            ));
        foreach (var binding in Catalog.Bindings)
        {
            parts.TryAddSingleton(binding.HandlerType);
        }
    }

    private static void Map(IEndpointRouteBuilder routes)
    {
        foreach (var service in Catalog.All)
        {
            service.MapRoutes(routes.MapGroup("/v1"));
        }
    }
}
