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
        new Listing("platform_messages", "queue, type, attempts, parked_at, error", "id")
            .Where("parked_at IS NOT NULL")
            .ReadAsync(store, page, row => new ParkedMessage(
                row.GetString(5),
                row.GetString(0),
                row.GetString(1),
                row.GetInt64(2),
                Stored.Time(row.GetInt64(3)),
                row.GetString(4)
            ));

    private static async Task<FileContentHttpResult> BodyAsync(string id, Store store) =>
        TypedResults.Bytes(
            await store.FirstOrDefaultAsync<byte[]>(
                "SELECT body FROM platform_messages WHERE id = @id AND parked_at IS NOT NULL",
                new { id }
            ) ?? throw Missing(id),
            "application/octet-stream"
        );

    private static async Task<Accepted> ReplayAsync(string id, Store store, HttpContext http, ILogger<Backlog> log)
    {
        await ChangeAsync("UPDATE platform_messages SET parked_at = NULL, attempts = 0, due_at = 0", id, store);
        LogChanged(log, http.Caller(), "replayed", id);
        return TypedResults.Accepted((string?)null);
    }

    private static async Task<NoContent> DiscardAsync(string id, Store store, HttpContext http, ILogger<Backlog> log)
    {
        await ChangeAsync("DELETE FROM platform_messages", id, store);
        LogChanged(log, http.Caller(), "discarded", id);
        return TypedResults.NoContent();
    }

    private static async Task ChangeAsync(string change, string id, Store store)
    {
        if (await store.ExecuteAsync($"{change} WHERE id = @id AND parked_at IS NOT NULL", new { id }) == 0)
        {
            throw Missing(id);
        }
    }

    private static RefusedException Missing(string id) => RefusedException.NotFound("parked message", id);

    [LoggerMessage(LogLevel.Warning, "{Caller} {Change} the parked message {Id}")]
    private static partial void LogChanged(ILogger logger, string caller, string change, string id);
}
