using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Mime;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.SystemTextJson;
using Microsoft.AspNetCore.Http;
using StandardWebhooks;

namespace SelMaint.StandIns;

public sealed record ReceivedWebhook(CloudEvent Event, JsonNode Data, string Body, IHeaderDictionary Headers)
{
    /// <summary>Such as <c>plan.published</c>.</summary>
    public string Name => Event.Type!["selmaint.".Length..^".v1".Length];

    /// <summary>Checks the signature with the StandardWebhooks package, at whatever time it claims.</summary>
    public bool IsSignedWith(string secret) =>
        Headers["webhook-signature"]
            .ToString()
            .Split(' ')
            .Contains(
                new StandardWebhook(secret).Sign(
                    Headers["webhook-id"]!,
                    DateTimeOffset.FromUnixTimeSeconds(
                        long.Parse(Headers["webhook-timestamp"]!, CultureInfo.InvariantCulture)
                    ),
                    Body
                )
            );
}

/// <summary>
/// Accepts only what the CloudNative library reads as a CloudEvent and the StandardWebhooks package finds signed.
/// </summary>
/// <param name="checksTime">False where the sender runs on a fake clock.</param>
public sealed class WebhookReceiver(bool checksTime = true) : StandIn
{
    public string Secret { get; set; } = NewSecret();

    public ConcurrentQueue<ReceivedWebhook> Received { get; } = new();

    public static string NewSecret() => $"whsec_{Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))}";

    public override JsonObject Subscription(params string[] assets) =>
        new()
        {
            ["kind"] = "webhook",
            ["url"] = $"{Url}/hook",
            ["secret"] = Secret,
            ["assets"] = ListOrNull(assets),
        };

    protected override Reply Handle(HttpRequest request, string body)
    {
        var headers = new HeaderDictionary(request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
        if (checksTime)
        {
            new StandardWebhook(Secret).Verify(body, headers);
        }

        var parsed = new JsonEventFormatter().DecodeStructuredModeMessage(
            Encoding.UTF8.GetBytes(body),
            new ContentType(request.ContentType!),
            null
        );
        var webhook = new ReceivedWebhook(parsed, JsonNode.Parse(parsed.Data!.ToString()!)!, body, headers);
        if (
            !webhook.IsSignedWith(Secret)
            || !request.ContentType!.StartsWith("application/cloudevents+json", StringComparison.Ordinal)
        )
        {
            return new Reply(StatusCodes.Status400BadRequest);
        }

        Received.Enqueue(webhook);
        return new Reply(StatusCodes.Status204NoContent);
    }
}
