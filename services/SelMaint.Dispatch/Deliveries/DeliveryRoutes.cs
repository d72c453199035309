using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

internal static class DeliveryRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/deliveries", ListAsync).Needs(Scope.Read).WithSummary("The delivery log, newest first");
        api.MapGet("/deliveries/{id}", GetAsync).Needs(Scope.Read).WithSummary("One delivery");
        api.MapPost("/deliveries/{id}/retry", RetryAsync)
            .Needs(Scope.Admin)
            .WithSummary("Tries a pending delivery now, or sends a finished one again");
        api.MapPost("/subscriptions/{id}/retry", RetryAllAsync)
            .Needs(Scope.Admin)
            .WithSummary("Retries every delivery of a subscription that is failing or was given up on, oldest first");
    }

    private static Task<Page<DeliveryEntry>> ListAsync(
        [Description("Keeps only the items of the subscription with this id.")] string? subscription,
        string? asset,
        [Description("Keeps only the deliveries of the plan or alert with this id.")] string? subject,
        [Description("pending, delivered or failed")] string? status,
        [AsParameters] PageRequest page,
        Store store
    ) =>
        DeliveryQueries.ListAsync(
            store,
            subscription,
            asset,
            subject,
            QueryChoice.Parse<DeliveryStatus>(nameof(status), status),
            page
        );

    private static async Task<DeliveryEntry> GetAsync(string id, Store store) =>
        await DeliveryQueries.FindAsync(store, id) ?? throw RefusedException.NotFound("delivery", id);

    private static async Task<Accepted<DeliveryEntry>> RetryAsync(
        string id,
        Store store,
        [FromServices] DeliveryQueue queue
    ) =>
        await queue.RetryAsync(id)
            ? TypedResults.Accepted($"/v1/deliveries/{id}", await GetAsync(id, store))
            : throw RefusedException.NotFound("delivery", id);

    private static async Task<Accepted<RetriedDeliveries>> RetryAllAsync(
        string id,
        Store store,
        [FromServices] Subscribers subscribers,
        [FromServices] DeliveryQueue queue
    )
    {
        _ = await subscribers.FindAsync(id) ?? throw RefusedException.NotFound("subscription", id);
        var deliveries = await DeliveryQueries.FailingAsync(store, id);
        foreach (var delivery in deliveries)
        {
            await queue.RetryAsync(delivery);
        }

        return TypedResults.Accepted((string?)null, new RetriedDeliveries(deliveries.Count));
    }
}
