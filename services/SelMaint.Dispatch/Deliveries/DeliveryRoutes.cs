using System.ComponentModel;
using System.Data.Common;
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
        All()
            .WhereEquals("subscription", subscription)
            .WhereEquals("asset", asset)
            .WhereEquals("subject", subject)
            .WhereEquals("status", QueryChoice.Parse<DeliveryStatus>(nameof(status), status)?.ToString())
            .Descending()
            .ReadAsync(store, page, Read);

    private static async Task<DeliveryEntry> GetAsync(string id, Store store) =>
        (await All().WhereEquals("id", id).ReadAsync(store, new PageRequest(1, null), Read)).Items is [var entry]
            ? entry
            : throw RefusedException.NotFound("delivery", id);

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
        var deliveries = await store.QueryAsync<string>(
            "SELECT id FROM dispatch_deliveries WHERE subscription = @id AND status <> 'Delivered' AND "
                + "failures > 0 ORDER BY created_at, place",
            new { id }
        );
        foreach (var delivery in deliveries)
        {
            await queue.RetryAsync(delivery);
        }

        return TypedResults.Accepted((string?)null, new RetriedDeliveries(deliveries.Count));
    }

    private static Listing All() =>
        new(
            "dispatch_deliveries",
            "subscription, asset, type, subject, status, failures, attempts, due_at",
            "created_at#",
            "id"
        );

    private static DeliveryEntry Read(DbDataReader row) =>
        new(
            row.GetString(9),
            row.GetString(0),
            row.GetString(1),
            row.GetString(2),
            row.GetString(3),
            Enum.Parse<DeliveryStatus>(row.GetString(4)),
            Stored.Time(row.GetInt64(8)),
            row.GetInt64(5),
            Stored.Parse<List<DeliveryAttempt>>(row.GetString(6)),
            row.IsDBNull(7) ? null : Stored.Time(row.GetInt64(7))
        );
}
