using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using SelMaint.Cbm.Alerts;
using SelMaint.Cbm.Policies;
using SelMaint.Contracts.Messages;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Cbm;

/// <summary>
/// Condition-based maintenance: works out thresholds, and turns the fleet's reports of condition into alerts.
/// </summary>
public sealed class CbmService : IService
{
    public string Role => "cbm";

    public IReadOnlyList<QueueBinding> Bindings { get; } =
    [
        QueueBinding.Of<ConditionsChanged, ConditionHandler>("selmaint.cbm.conditions") with
        {
            Concurrency = 1,
            InOrder = true,
        },
        QueueBinding.Of<ConditionChanged, ConditionHandler>("selmaint.cbm.condition"),
        QueueBinding.Of<PolicyRequested, PolicyHandler>("selmaint.cbm.policies") with
        {
            Concurrency = 1,
        },
    ];

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings) { }

    public void MapRoutes(IEndpointRouteBuilder api)
    {
        AlertRoutes.Map(api);
        PolicyRoutes.Map(api);
    }
}
