using System.Text.Json;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Observability;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>Connects the subscriptions of this process's services to MassTransit, in memory or on RabbitMQ.</summary>
internal static class BusSetup
{
    // An outage is waited out in place for about half a minute before it counts as a failed attempt.
    private const int OutageRetries = 18;
    private static readonly TimeSpan OutagePauseStep = TimeSpan.FromMilliseconds(200);

    public static void AddBus(this IServiceCollection services, ServerSettings settings, ServiceCatalog catalog)
    {
        var bindings = catalog.Local.SelectMany(service => service.Bindings).ToList();
        bindings.ForEach(binding => services.TryAddSingleton(binding.HandlerType));
        services.AddSingleton<BusSender>().AddSingleton<PublicEventSender>().AddSingleton<SenderMark>();
        services.AddHostedService<OutboxRelay>();
        services.AddSingleton(provider => new Backlog(
            provider.GetRequiredService<Store>(),
            catalog,
            provider.GetRequiredService<System.Diagnostics.Metrics.IMeterFactory>(),
            provider.GetRequiredService<TimeProvider>(),
            provider.GetRequiredService<ILogger<Backlog>>()
        ));
        services.AddHostedService(provider => provider.GetRequiredService<Backlog>());
        services.Configure<MassTransitHostOptions>(options =>
        {
            options.ConsumerStopTimeout = TimeSpan.FromSeconds(2);
            options.StopTimeout = TimeSpan.FromSeconds(5);
        });
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            if (settings.Cluster is { } cluster)
            {
                services.AddSingleton<RabbitBroker>();
                services.AddSingleton<IBroker>(provider => provider.GetRequiredService<RabbitBroker>());
                services.AddHostedService(provider => provider.GetRequiredService<RabbitBroker>());
                services.AddSingleton<OwnQueues>().AddFaultCheck<OwnQueues>("queues", queues => queues.Fault);
                bus.UsingRabbitMq(
                    (provider, rabbit) =>
                    {
                        rabbit.Host(cluster.RabbitMq, host => host.Heartbeat(RabbitBroker.Heartbeat));
                        Configure(rabbit, bindings, provider, settings);
                    }
                );
            }
            else
            {
                services.AddSingleton<IBroker, InMemoryBroker>();
                bus.UsingInMemory((provider, memory) => Configure(memory, bindings, provider, settings));
            }
        });
    }

    private static void Configure(
        IBusFactoryConfigurator bus,
        List<QueueBinding> bindings,
        IServiceProvider provider,
        ServerSettings settings
    )
    {
        bus.ConfigureJsonSerializerOptions(_ => new JsonSerializerOptions(ContractJson.Options));
        foreach (var binding in bindings)
        {
            bus.ReceiveEndpoint(binding.Queue, endpoint =>
            {
                endpoint.ConfigureConsumeTopology = false;
                endpoint.PublishFaults = false;
                endpoint.PrefetchCount = binding.Concurrency;
                endpoint.ConcurrentMessageLimit = binding.Concurrency;
                endpoint.ClearSerialization();
                endpoint.UseRawJsonSerializer(RawSerializerOptions.AnyMessageType, isDefault: true);
                if (endpoint is IRabbitMqReceiveEndpointConfigurator rabbit)
                {
                    rabbit.SetQuorumQueue();
                    endpoint.ConfigureReceive(pipe =>
                        pipe.UseFilter(ActivatorUtilities.CreateInstance<StrangerFilter>(provider, binding.Queue))
                    );
                    if (binding.InOrder)
                    {
                        rabbit.SingleActiveConsumer = true;
                    }
                }

                endpoint.UseMessageRetry(retry =>
                    retry.Incremental(OutageRetries, OutagePauseStep, OutagePauseStep).Handle<UnavailableException>()
                );
                endpoint.ConfigureError(pipe =>
                    pipe.UseFilter(
                        new FailedMessageFilter(
                            binding.Queue,
                            provider.GetRequiredService<Store>(),
                            settings.MaxAttempts,
                            provider.GetRequiredService<TimeProvider>(),
                            provider.GetRequiredService<ILogger<FailedMessageFilter>>()
                        )
                    )
                );

                // An unreadable message counts as skipped too. It is parked by then, and a copy that the broker refused
                // would block the queue.
                endpoint.DiscardSkippedMessages();
                binding.Connect(endpoint, provider);
            });
        }
    }
}
