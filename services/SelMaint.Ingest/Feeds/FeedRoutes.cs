using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds;

internal static class FeedRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/feeds/{id}", PutAsync)
            .Needs(Scope.Admin)
            .Takes<FeedSettings>()
            .WithSummary("Sets up a source of facts: an MQTT broker, a RabbitMQ queue, ISO 15143-3, or posts");
        api.MapGet("/feeds", ListAsync).Needs(Scope.Admin).WithSummary("The feeds and how each is doing");
        api.MapGet("/feeds/{id}", GetAsync)
            .Needs(Scope.Admin)
            .WithSummary("A feed's settings, without its secrets, and its state");
        api.MapGet("/feed-health", HealthAsync)
            .Needs(Scope.Read)
            .WithSummary("Whether each feed is being heard from, without its settings");
        api.MapDelete("/feeds/{id}/gaps", DismissGapsAsync)
            .Needs(Scope.Admin)
            .WithSummary("Stops showing the times in which the feed may have missed messages");
        api.MapDelete("/feeds/{id}", DeleteAsync)
            .Needs(Scope.Admin)
            .WithSummary("Stops and removes a feed that keeps no unreadable messages");
    }

    private static async Task<Results<Created<Feed>, Ok<Feed>>> PutAsync(
        string id,
        HttpContext http,
        OutboundGuard guard,
        [FromServices] FeedCatalog feeds
    )
    {
        var settings = JsonText.Read(await http.Request.ReadBodyAsync(), input => FeedSettingsJson.Read(input, guard));
        var isNew = await feeds.PutAsync(id, settings, http.Caller());
        var feed = await feeds.GetAsync(id);
        return isNew ? TypedResults.Created((string?)null, feed) : TypedResults.Ok(feed);
    }

    private static Task<Page<Feed>> ListAsync([AsParameters] PageRequest page, [FromServices] FeedCatalog feeds) =>
        feeds.ListAsync(page);

    private static async Task<Page<FeedHealth>> HealthAsync(
        [AsParameters] PageRequest page,
        TimeProvider clock,
        [FromServices] FeedCatalog feeds
    )
    {
        var (items, next) = await feeds.ListAsync(page);
        return new Page<FeedHealth>([.. items.Select(feed => HealthOf(feed, clock.GetUtcNow()))], next);
    }

    private static Task<Feed> GetAsync(string id, [FromServices] FeedCatalog feeds) => feeds.GetAsync(id);

    private static async Task<NoContent> DeleteAsync(string id, [FromServices] FeedCatalog feeds)
    {
        await feeds.DeleteAsync(id);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> DismissGapsAsync(string id, Store store) =>
        await FeedGaps.DismissAsync(store, id) == 1
            ? TypedResults.NoContent()
            : throw RefusedException.NotFound("feed", id);

    private static FeedHealth HealthOf(Feed feed, DateTimeOffset now)
    {
        var silence = now - (feed.State.LastMessageAt ?? feed.UpdatedAt);
        var isSilent = silence.TotalSeconds > feed.Settings.SilentAfterSeconds;
        return new FeedHealth(feed.Id, feed.State.Status, isSilent, feed.Unreadable, feed.State.LastMessageAt)
        {
            Discarded = feed.State.Discarded,
            Gaps = feed.State.Gaps,
        };
    }
}
