using System.Data.Common;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Subscriptions;

internal static class SubscriptionRoutes
{
    private static readonly string Columns =
        $"settings, enabled, updated_at, updated_by, polled_at, poll_error, {CountOf(DeliveryStatus.Pending)}, "
        + $"{CountOf(DeliveryStatus.Failed)}";

    // Reading takes the same scope as writing, because a webhook's URL may hold a token.
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/subscriptions/{id}", PutAsync)
            .Needs(Scope.Admin)
            .Takes<SubscriptionRequest>()
            .WithSummary("Sends events to a webhook, or work orders to Maximo or Odoo");
        api.MapGet("/subscriptions", ListAsync).Needs(Scope.Admin).WithSummary("Subscriptions, without their secrets");
        api.MapGet("/subscriptions/{id}", GetAsync)
            .Needs(Scope.Admin)
            .WithSummary("One subscription, without its secret");
        api.MapDelete("/subscriptions/{id}", DeleteAsync)
            .Needs(Scope.Admin)
            .WithSummary("Removes a subscription, with its deliveries and tasks");
    }

    private static async Task<Results<Created<SubscriptionEntry>, Ok<SubscriptionEntry>>> PutAsync(
        string id,
        HttpContext http,
        Store store,
        OutboundGuard guard,
        [FromServices] SubscriptionChanges changes,
        [FromServices] Doorbell doorbell
    )
    {
        var request = JsonText.Read(await http.Request.ReadBodyAsync(), input => SubscriptionJson.Read(input, guard));
        var isNew = await changes.PutAsync(id, request, http.Caller());
        doorbell.Ring();
        var entry = await GetAsync(id, store);
        return isNew ? TypedResults.Created((string?)null, entry) : TypedResults.Ok(entry);
    }

    private static Task<Page<SubscriptionEntry>> ListAsync([AsParameters] PageRequest page, Store store) =>
        All().ReadAsync(store, page, Read);

    private static async Task<SubscriptionEntry> GetAsync(string id, Store store) =>
        (await All().WhereEquals("id", id).ReadAsync(store, new PageRequest(1, null), Read)).Items is [var entry]
            ? entry
            : throw RefusedException.NotFound("subscription", id);

    private static async Task<NoContent> DeleteAsync(string id, [FromServices] SubscriptionChanges changes) =>
        await changes.DeleteAsync(id) ? TypedResults.NoContent() : throw RefusedException.NotFound("subscription", id);

    private static Listing All() => new("dispatch_subscriptions", Columns, "id");

    private static string CountOf(DeliveryStatus status) =>
        "(SELECT COUNT(*) FROM dispatch_deliveries WHERE subscription = dispatch_subscriptions.id AND status "
        + $"= '{status}')";

    private static SubscriptionEntry Read(DbDataReader row) =>
        new(Stored.Parse<SubscriptionSettings>(row.GetString(0)))
        {
            Id = row.GetString(8),
            Enabled = row.GetInt64(1) == 1,
            State = new SubscriptionState(
                Stored.Time(row.GetInt64(2)),
                row.GetString(3),
                row.GetInt64(6),
                row.GetInt64(7),
                row.IsDBNull(4) ? null : Stored.Time(row.GetInt64(4)),
                row.IsDBNull(5) ? null : row.GetString(5)
            ),
        };
}
