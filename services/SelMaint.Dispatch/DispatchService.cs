using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Completions;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Events;
using SelMaint.Dispatch.Orders;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Systems;
using SelMaint.Dispatch.Webhooks;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Dispatch;

/// <summary>
/// Sends alerts and plans to webhooks and work-order systems, and turns the work that is reported done into facts.
/// </summary>
public sealed class DispatchService : IService
{
    public string Role => "dispatch";

    public IReadOnlyList<QueueBinding> Bindings { get; } =
    [
        QueueBinding.Of<AlertsAnnounced, AlertsHandler>("selmaint.dispatch.alerts") with
        {
            Concurrency = 1,
            InOrder = true,
        },
        // Release 1.0 sent alerts one by one, and may have left some in these two.
        Queue<AlertRaised>("alerts-raised"),
        Queue<AlertChanged>("alerts-changed"),
        Queue<PlanProposed>("plans-proposed"),
        Queue<PlanPublished>("plans-published"),
        Queue<PlanRejected>("plans-rejected"),
        Queue<PlanNotice>("plan-notices"),
        Queue<PlanWithdrawn>("plans-withdrawn"),
        Queue<LimitDue>("limits-due"),
        QueueBinding.Of<MaintenanceChanged, FleetReportHandler>("selmaint.dispatch.maintenance"),
        QueueBinding.Of<RetirementChanged, FleetReportHandler>("selmaint.dispatch.retirements"),
    ];

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings) =>
        AddParts(builder.Services)
            .AddHostedService(provider => provider.GetRequiredService<Scheduler>())
            .AddHostedService(provider => provider.GetRequiredService<Housekeeping>());

    public void MapRoutes(IEndpointRouteBuilder api)
    {
        SubscriptionRoutes.Map(api);
        DeliveryRoutes.Map(api);
        TaskRoutes.Map(api);
        CompletionRoutes.Map(api);
    }

    internal static IServiceCollection AddParts(IServiceCollection services) =>
        services
            .AddSingleton<Subscribers>()
            .AddSingleton<SubscriptionChanges>()
            .AddSingleton<SubscriptionTrial>()
            .AddSingleton<EventIntake>()
            .AddSingleton<DeliveryQueue>()
            .AddSingleton<OutboundClient>()
            .AddSingleton<WebhookSender>()
            .AddSingleton<OrderSystems>()
            .AddSingleton<WorkRecorder>()
            .AddSingleton<TaskObserver>()
            .AddSingleton<Reconciler>()
            .AddSingleton<Poller>()
            .AddSingleton<DeliveryWorker>()
            .AddSingleton<DispatchMetrics>()
            .AddSingleton<SchedulerSignal>()
            .AddSingleton<Scheduler>()
            .AddSingleton<Housekeeping>();

    private static QueueBinding Queue<TEvent>(string name)
        where TEvent : PublicEvent =>
        QueueBinding.Of<TEvent, PublicEventHandler<TEvent>>($"selmaint.dispatch.{name}") with
        {
            Concurrency = 1,
            InOrder = true,
        };
}
