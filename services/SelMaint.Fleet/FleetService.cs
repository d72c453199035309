using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using SelMaint.Contracts.Messages;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Curves;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Facts;
using SelMaint.Fleet.Forecasts;
using SelMaint.Fleet.Refits;
using SelMaint.Fleet.Risks;
using SelMaint.Fleet.Silo;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Fleet;

/// <summary>Keeps every fact, and from the facts the state of every asset and component.</summary>
public sealed class FleetService : IService
{
    public string Role => "fleet";

    public IDesignLookup Designs { get; } = new DesignLookup();

    public IReadOnlyList<QueueBinding> Bindings { get; } =
    [
        QueueBinding.Of<FactsReceived, FactsHandler>("selmaint.fleet.facts") with
        {
            Concurrency = 64,
            InOrder = true,
        },
        QueueBinding.Of<ReplayDeferred, DeferredReplayHandler>("selmaint.fleet.replays") with
        {
            Concurrency = 16,
        },
        QueueBinding.Of<DesignChanged, DesignChangedHandler>("selmaint.fleet.designs"),
        QueueBinding.Of<PolicyWorkedOut, PolicyWorkedOutHandler>("selmaint.fleet.policies"),
        QueueBinding.Of<RefitRequested, RefitHandler>("selmaint.fleet.refits") with
        {
            Concurrency = 1,
        },
        QueueBinding.Of<ForecastRequested, ForecastHandler>("selmaint.fleet.forecasts") with
        {
            Concurrency = 1,
        },
    ];

    public IReadOnlyList<string> TransientTables { get; } = ["fleet_silos", "fleet_silo_version", "fleet_risks"];

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings)
    {
        builder.AddSilo(settings);
        builder
            .Services.AddSingleton<DesignCatalog>()
            .AddSingleton<AssetTables>()
            .AddSingleton<AssetCommitter>()
            .AddSingleton<AssetDirectory>();
        builder.Services.AddSingleton<FleetMetrics>().AddSingleton(AssetGrain.UsualLimits);
        builder
            .Services.AddSingleton<DesignVersions>()
            .AddSingleton<RefitBook>()
            .AddSingleton<ForecastBook>()
            .AddSingleton<RiskSweep>()
            .AddSingleton<CurveReader>();
        builder.Services.AddHostedService<RulesUpgrade>().AddHostedService<WakeSweep>().AddHostedService<FleetWarmUp>();
        builder.Services.AddSingleton<AssetReader>().AddSingleton<NearMatches>().TryAddSingleton<SolveLimiter>();
        if (settings.KeepSamples is not null)
        {
            builder.Services.AddHostedService<SampleRetention>();
        }
    }

    public void MapRoutes(IEndpointRouteBuilder api)
    {
        DesignRoutes.Map(api);
        PolicyReviewRoutes.Map(api);
        AssetRoutes.Map(api);
        PlanRequestRoutes.Map(api);
        RiskRoutes.Map(api);
        FactRoutes.Map(api);
        RefitRoutes.Map(api);
        ForecastRoutes.Map(api);
    }
}
