using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;

namespace SelMaint.Ingest.Feeds.Unreadable;

internal static partial class UnreadableRoutes
{
    private const string All = "/feeds/{id}/unreadable";
    private const string One = $"{All}/{{message}}";

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet(All, ListAsync)
            .Needs(Scope.Admin)
            .WithSummary("Messages that a feed could not read, oldest first, each with its cause");
        api.MapGet($"{All}/causes", CausesAsync)
            .Needs(Scope.Admin)
            .WithSummary("The 100 most frequent topics and causes, with how many messages are kept and were discarded");
        api.MapPost("/feeds/{id}/ignored-topics", IgnoreAsync)
            .Needs(Scope.Admin)
            .Takes<IgnoredTopic>()
            .WithSummary("Adds a topic to the feed's ignoreTopics, and discards its unreadable messages");
        api.MapGet($"{One}/payload", PayloadAsync)
            .Needs(Scope.Admin)
            .WithSummary("An unreadable message's whole payload, as it was received");
        api.MapPost($"{All}/replay", ReplayAllAsync)
            .Needs(Scope.Admin)
            .WithSummary("Reads all of them again, under the feed's present settings");
        api.MapPost($"{One}/replay", ReplayAsync)
            .Needs(Scope.Admin)
            .WithSummary("Reads one again, under the feed's present settings");
        api.MapDelete(All, DeleteAllAsync)
            .Needs(Scope.Admin)
            .WithSummary("Discards all of a feed's unreadable messages for good");
        api.MapDelete(One, DeleteAsync).Needs(Scope.Admin).WithSummary("Discards an unreadable message for good");
    }

    private static async Task<Page<UnreadableMessage>> ListAsync(
        string id,
        [AsParameters] PageRequest page,
        [FromServices] FeedCatalog feeds,
        [FromServices] UnreadableMessages kept
    ) => await kept.ListAsync((await feeds.GetAsync(id)).Id, page);

    private static async Task<Page<UnreadableCause>> CausesAsync(
        string id,
        [FromServices] FeedCatalog feeds,
        [FromServices] UnreadableMessages kept
    )
    {
        var settings = await feeds.SettingsOfAsync(id);
        var causes = await kept.CausesAsync(id);
        return new(causes.ConvertAll(cause => cause with { SimilarTopics = settings.TopicsLike(cause.Source) }), null);
    }

    private static async Task<NoContent> IgnoreAsync(
        string id,
        HttpContext http,
        [FromServices] FeedCatalog feeds,
        ILogger<UnreadableMessages> log
    )
    {
        var topic = JsonText.Read(await http.Request.ReadBodyAsync(), input =>
            MessageSettingsJson.TopicOf(input.WithFields("topic").Required("topic"))
        );
        return Discarded(await feeds.IgnoreAsync(id, topic, http.Caller()), id, http.Caller(), log);
    }

    private static async Task<FileContentHttpResult> PayloadAsync(
        string id,
        string message,
        [FromServices] UnreadableMessages kept
    ) =>
        TypedResults.Bytes(
            (await kept.FindAsync(id, message) ?? throw Missing(message)).Payload,
            "application/octet-stream"
        );

    private static Task<ReplayResult> ReplayAllAsync(
        string id,
        [FromServices] UnreadableReplay replay,
        CancellationToken aborted
    ) => replay.ReplayAsync(id, only: null, aborted);

    private static async Task<ReplayResult> ReplayAsync(
        string id,
        string message,
        [FromServices] UnreadableReplay replay,
        CancellationToken aborted
    )
    {
        var result = await replay.ReplayAsync(id, message, aborted);
        return result.Replayed + result.Unreadable > 0 ? result : throw Missing(message);
    }

    private static async Task<NoContent> DeleteAllAsync(
        string id,
        HttpContext http,
        [FromServices] FeedCatalog feeds,
        [FromServices] UnreadableMessages kept,
        ILogger<UnreadableMessages> log
    ) => Discarded(await kept.DeleteAllAsync((await feeds.GetAsync(id)).Id), id, http.Caller(), log);

    private static async Task<NoContent> DeleteAsync(
        string id,
        string message,
        HttpContext http,
        [FromServices] UnreadableMessages kept,
        ILogger<UnreadableMessages> log
    ) => await kept.DeleteAsync(id, message) > 0 ? Discarded(1, id, http.Caller(), log) : throw Missing(message);

    private static NoContent Discarded(int count, string feed, string caller, ILogger log)
    {
        LogDiscarded(log, caller, count, feed);
        return TypedResults.NoContent();
    }

    private static RefusedException Missing(string message) => RefusedException.NotFound("unreadable message", message);

    [LoggerMessage(LogLevel.Warning, "{Caller} discarded {Count} unreadable messages of the feed {Feed}")]
    private static partial void LogDiscarded(ILogger logger, string caller, int count, string feed);
}
