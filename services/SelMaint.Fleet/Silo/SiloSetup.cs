using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.Hosting;
using Orleans.Serialization;
using SelMaint.Contracts;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Observability;

namespace SelMaint.Fleet.Silo;

/// <summary>An Orleans silo: alone on loopback when embedded, otherwise one of those that share the database.</summary>
internal static class SiloSetup
{
    private static readonly TimeSpan DirectoryPatience = TimeSpan.FromSeconds(5);

    public static void AddSilo(this WebApplicationBuilder builder, ServerSettings settings)
    {
        var services = builder.Services;
        services
            .AddSingleton<SiloStartup>()
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(provider =>
                provider.GetRequiredService<SiloStartup>()
            );
        services.AddReadiness<IServiceProvider>("silo", provider =>
            Task.FromResult(
                provider.GetRequiredService<SiloStartup>().Started.IsCompleted
                    && provider.GetRequiredService<ISiloStatusOracle>().CurrentStatus == SiloStatus.Active
            )
        );
        services
            .AddSingleton<HomeDirector>()
            .AddPlacementDirector<HomePlacement>(provider => provider.GetRequiredService<HomeDirector>());
        services.AddSingleton<IFatalErrorHandler, SiloFailure>();

        // The shared libraries know nothing of Orleans, so their records cross between silos as JSON.
        var json = new JsonSerializerOptions(ContractJson.Options)
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        };
        services.AddSerializer(serializer =>
            serializer.AddJsonSerializer(
                type =>
                    type.Assembly != typeof(SiloSetup).Assembly
                    && IsOurs(type)
                    && !type.IsAssignableTo(typeof(Exception)),
                json
            )
        );
        services.Configure<JsonCodecOptions>(codec =>
        {
            codec.ReaderOptions = new() { MaxDepth = ContractJson.Options.MaxDepth };
            codec.WriterOptions = new() { MaxDepth = ContractJson.Options.MaxDepth };
        });
        services.Configure<ExceptionSerializationOptions>(exceptions =>
            exceptions.SupportedNamespacePrefixes.Add(nameof(SelMaint))
        );
        builder.UseOrleans(silo =>
        {
            // Long enough to replay a large asset's whole history. Calls to a dead silo fail as soon as it is declared
            // so.
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromMinutes(5));
            silo.AddGrainDirectory(BesideItsAsset.Name, (_, _) => new BesideItsAsset());
            if (settings.Cluster is { } cluster)
            {
                Join(silo, cluster);
            }
            else
            {
                silo.UseLocalhostClustering(FreePort(silo, IPAddress.Loopback), gatewayPort: 0);
            }
        });
    }

    private static bool IsOurs(Type type) =>
        !type.IsArray && type.Namespace?.StartsWith(nameof(SelMaint), StringComparison.Ordinal) == true;

    private static void Join(ISiloBuilder silo, ClusterSettings cluster)
    {
        silo.Services.AddSingleton<IMembershipTable, StoredMembership>();
        silo.Configure<ClusterOptions>(names => names.ClusterId = names.ServiceId = "selmaint");
        silo.ConfigureEndpoints(
            cluster.Address,
            cluster.SiloPort > 0 ? cluster.SiloPort : FreePort(silo, cluster.Address),
            gatewayPort: 0
        );

        // Placing, starting and ending a grain each ask the directory, part of which may be on a frozen silo. Its
        // eviction does not end every such wait, and the default of 30 s would then hold up that asset, and soon the
        // whole queue of facts behind it.
        silo.Configure<SiloMessagingOptions>(messaging =>
            messaging.SystemResponseTimeout = messaging.PlacementTimeout = DirectoryPatience
        );
        silo.Configure<GrainCollectionOptions>(grains =>
            grains.ActivationTimeout = grains.DeactivationTimeout = DirectoryPatience
        );
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // A dead silo is noticed in about six seconds. Evicting a live one by mistake costs a restart, never data.
            membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(2);
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(3);
            membership.NumVotesForDeathDeclaration = 1;
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(2);

            // A silo that starts after all the others were killed waits until their entries are this stale.
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        });
    }

    private static int FreePort(ISiloBuilder silo, IPAddress address)
    {
        var port = new ReservedPort(address);
        silo.Services.AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(_ => port);
        return port.Number;
    }
}
