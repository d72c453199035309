using System.ComponentModel;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;

namespace SelMaint.Ingest.Feeds.Http;

internal static class PostRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/feeds/{id}/messages", PostAsync)
            .Needs(Scope.Facts)
            .Takes<JsonElement>()
            .WithSummary("Takes a gateway's message for a feed of the kind http, whether or not it can be read");

    private static async Task<Accepted<MessageReceipt>> PostAsync(
        string id,
        [Description("What the message is about, as one of the feed's `topics` takes it apart.")] string? topic,
        HttpRequest request,
        TimeProvider clock,
        [FromServices] FeedCatalog feeds,
        [FromServices] FactIntake intake,
        [FromServices] PostedMessages posted
    )
    {
        if (await feeds.SettingsOfAsync(id) is not HttpSettings settings)
        {
            throw new RefusedException(StatusCodes.Status409Conflict, "Only a feed of the kind http takes posts.");
        }

        intake.EnsureRoom();
        var body = await request.ReceiveBodyAsync();
        if (body.Count > PayloadReader.MaxBytes)
        {
            throw new RefusedException(
                StatusCodes.Status413PayloadTooLarge,
                $"A message may be at most {PayloadReader.MaxBytes >> 20} MB. Have the gateway send smaller batches."
            );
        }

        await request.ReserveAsync((long)body.Count * PayloadReader.MemoryPerByte);
        var message = new FeedMessage(topic ?? "", [.. body], clock.GetUtcNow());
        return TypedResults.Accepted((string?)null, await posted.TakeAsync(id, settings, message));
    }
}
