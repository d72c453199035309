using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>What is still on its way between the services, and what was parked.</summary>
internal static partial class QueueRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/queues", QueuesAsync)
            .Needs(Scope.Read)
            .WithSummary(
                "Messages not yet handled, by queue. When none is pending, "
                    + "every acknowledged fact has had its full effect."
            );
        api.MapGet("/parked-messages", ParkedAsync)
            .Needs(Scope.Admin)
            .WithSummary("Messages that failed too often, with the last cause");
        api.MapGet("/parked-messages/{id}/body", BodyAsync)
            .Needs(Scope.Admin)
            .Produces<Stream>(contentType: "application/octet-stream")
            .WithSummary("A parked message as it was received");
        api.MapPost("/parked-messages/{id}/replay", ReplayAsync)
            .Needs(Scope.Admin)
            .WithSummary("Gives a parked message a fresh set of attempts");
        api.MapDelete("/parked-messages/{id}", DiscardAsync)
            .Needs(Scope.Admin)
            .WithSummary("Discards a parked message for good");
    }

    private static async Task<Page<QueueStatus>> QueuesAsync(Backlog backlog) =>
        new(
            [
                .. (await backlog.SampleAsync()).Select(queue => new QueueStatus(
                    queue.Name,
                    queue.Pending,
                    queue.Parked,
                    backlog.SecondsSince(queue.OldestPendingAt)
                )),
            ],
            null
        );

    private static Task<Page<ParkedMessage>> ParkedAsync([AsParameters] PageRequest page, Store store) =>
        ParkedMessages.ListAsync(store, page);

    private static async Task<FileContentHttpResult> BodyAsync(string id, Store store) =>
        TypedResults.Bytes(await ParkedMessages.BodyAsync(store, id) ?? throw Missing(id), "application/octet-stream");

    private static async Task<Accepted> ReplayAsync(string id, Store store, HttpContext http, ILogger<Backlog> log)
    {
        RequireFound(await ParkedMessages.ReplayAsync(store, id), id);
        LogChanged(log, http.Caller(), "replayed", id);
        return TypedResults.Accepted((string?)null);
    }

    private static async Task<NoContent> DiscardAsync(string id, Store store, HttpContext http, ILogger<Backlog> log)
    {
        RequireFound(await ParkedMessages.DeleteAsync(store, id), id);
        LogChanged(log, http.Caller(), "discarded", id);
        return TypedResults.NoContent();
    }

    private static void RequireFound(int rows, string id)
    {
        if (rows == 0)
        {
            throw Missing(id);
        }
    }

    private static RefusedException Missing(string id) => RefusedException.NotFound("parked message", id);

    [LoggerMessage(LogLevel.Warning, "{Caller} {Change} the parked message {Id}")]
    private static partial void LogChanged(ILogger logger, string caller, string change, string id);
}
