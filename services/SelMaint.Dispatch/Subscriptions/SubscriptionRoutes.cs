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
    // Reading takes the same scope as writing, because a webhook's URL may hold a token.
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/subscriptions/{id}", PutAsync)
            .Needs(Scope.Admin)
            .Takes<SubscriptionRequest>()
            .WithSummary("Sends events to a webhook, or work orders to Maximo or Odoo");
        api.MapPost("/subscriptions/{id}/test", TestAsync)
            .Needs(Scope.Admin)
            .Takes<SubscriptionRequest>()
            .WithSummary("Tries settings without storing them: sends a test event, or searches for work orders");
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
        [FromServices] SchedulerSignal signal
    )
    {
        var request = JsonText.Read(await http.Request.ReadBodyAsync(), input => SubscriptionJson.Read(input, guard));
        var isNew = await changes.PutAsync(id, request, http.Caller());
        signal.Set();
        var entry = await GetAsync(id, store);
        return isNew ? TypedResults.Created((string?)null, entry) : TypedResults.Ok(entry);
    }

    private static async Task<ConnectionTest> TestAsync(
        string id,
        HttpContext http,
        OutboundGuard guard,
        [FromServices] SubscriptionTrial trial
    )
    {
        var request = JsonText.Read(await http.Request.ReadBodyAsync(), input => SubscriptionJson.Read(input, guard));
        return await trial.RunAsync(id, request, http.RequestAborted);
    }

    private static Task<Page<SubscriptionEntry>> ListAsync([AsParameters] PageRequest page, Store store) =>
        SubscriptionQueries.ListAsync(store, page);

    private static async Task<SubscriptionEntry> GetAsync(string id, Store store) =>
        (await SubscriptionQueries.ListAsync(store, new PageRequest(1, null), only: id)).Items is [var entry]
            ? entry
            : throw RefusedException.NotFound("subscription", id);

    private static async Task<NoContent> DeleteAsync(string id, [FromServices] SubscriptionChanges changes) =>
        await changes.DeleteAsync(id) ? TypedResults.NoContent() : throw RefusedException.NotFound("subscription", id);
}
