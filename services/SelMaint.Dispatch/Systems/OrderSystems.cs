using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform.Secrets;

namespace SelMaint.Dispatch.Systems;

internal sealed class OrderSystems(OutboundClient outbound, SecretBox secrets)
{
    /// <summary>The subscriber's system, for one delivery or one poll.</summary>
    /// <param name="beforeEachCall">May throw to stop the call.</param>
    public async Task<IOrderSystem> OpenAsync(
        Subscriber subscriber,
        Func<Task> beforeEachCall,
        CancellationToken cancellation
    )
    {
        var api = new JsonApi(
            outbound,
            await secrets.OpenAsync(subscriber.Secret, Subscriber.OwnerOf(subscriber.Id)),
            beforeEachCall,
            cancellation
        );
        return subscriber.Settings.Kind == SubscriptionKind.Maximo
            ? new Maximo(api, subscriber)
            : new Odoo(new OdooApi(api, subscriber), subscriber);
    }
}
