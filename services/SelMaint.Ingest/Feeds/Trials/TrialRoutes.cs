using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Ingest.Feeds.Unreadable;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Trials;

internal static class TrialRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/feeds/{id}/test", TestAsync)
            .Needs(Scope.Admin)
            .Takes<FeedSettings>()
            .WithSummary("Tries settings without storing them, and previews the messages that come meanwhile");
        api.MapPost("/feeds/{id}/preview", PreviewAsync)
            .Needs(Scope.Admin)
            .Takes<PreviewRequest>()
            .WithSummary("The facts that a message would give under these settings. Nothing is stored");
        api.MapGet("/feeds/{id}/unreadable/{message}/preview", PreviewKeptAsync)
            .Needs(Scope.Admin)
            .WithSummary("What an unreadable message would give under the feed's present settings");
    }

    private static async Task<ConnectionTest> TestAsync(
        string id,
        HttpContext http,
        OutboundGuard guard,
        [FromServices] FeedCatalog feeds,
        [FromServices] FeedTrial trial
    )
    {
        var given = JsonText.Read(await http.Request.ReadBodyAsync(), input => FeedSettingsJson.Read(input, guard));
        return await trial.RunAsync(id, await feeds.CompleteAsync(id, given), http.RequestAborted);
    }

    private static async Task<MessagePreview> PreviewAsync(
        string id,
        HttpRequest request,
        OutboundGuard guard,
        TimeProvider clock,
        [FromServices] MessagePreviews previews
    )
    {
        var body = await request.ReceiveBodyAsync();
        await request.ReserveAsync((long)body.Count * PayloadReader.MemoryPerByte);
        var (settings, payload, topic) = JsonText.Read(body, input => new PreviewRequest(
            FeedSettingsJson.Read(input.WithFields("settings", "topic", "payload").Required("settings"), guard),
            input.Required("payload").Text(),
            input.Optional("topic")?.Text()
        ));
        var message = new FeedMessage(topic ?? "", Encoding.UTF8.GetBytes(payload), clock.GetUtcNow());
        return (await previews.OfAsync(id, settings, [message]))[0];
    }

    private static async Task<MessagePreview> PreviewKeptAsync(
        string id,
        string message,
        HttpRequest request,
        [FromServices] FeedCatalog feeds,
        [FromServices] UnreadableMessages kept,
        [FromServices] MessagePreviews previews
    )
    {
        var found = await kept.FindAsync(id, message) ?? throw RefusedException.NotFound("unreadable message", message);
        await request.ReserveAsync(
            Math.Min(found.Payload.Length, PayloadReader.MaxBytes) * PayloadReader.MemoryPerByte
        );
        return (await previews.OfAsync(id, await feeds.SettingsOfAsync(id), [found]))[0];
    }
}
