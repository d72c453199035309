using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform.Secrets;

namespace SelMaint.Dispatch.Webhooks;

internal sealed class WebhookSender(OutboundClient outbound, SecretBox secrets, TimeProvider clock)
{
    /// <summary>
    /// How long a replaced secret still signs beside the new one, so that the receiver can change over without a gap.
    /// </summary>
    public static readonly TimeSpan Overlap = TimeSpan.FromHours(24);

    public Task<DeliveryOutcome> SendAsync(Subscriber subscriber, Lease lease, CancellationToken cancellation) =>
        SendAsync(subscriber, lease.Delivery.Body!, lease.KeepAsync, cancellation);

    /// <param name="beforeCall">May throw to stop the call.</param>
    public async Task<DeliveryOutcome> SendAsync(
        Subscriber subscriber,
        string body,
        Func<Task> beforeCall,
        CancellationToken cancellation
    )
    {
        var now = clock.GetUtcNow();
        var id = JsonElement.Parse(body).GetProperty("id").GetString()!;
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        using var request = new HttpRequestMessage(HttpMethod.Post, subscriber.Settings.Url);
        request.Content = new StringContent(body, Encoding.UTF8, "application/cloudevents+json");
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", timestamp);
        request.Headers.Add(
            "webhook-signature",
            string.Join(
                ' ',
                (await SecretsAsync(subscriber, now)).Select(secret => WebhookSignature.Of(secret, id, timestamp, body))
            )
        );

        // The answer's body is never read, so the log cannot be used to look into other servers.
        await beforeCall();
        using var response = await outbound.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        return response.IsSuccessStatusCode
            ? new DeliveryOutcome($"The answer was {(int)response.StatusCode}.")
            : throw outbound.Refusal(
                response,
                response.StatusCode == HttpStatusCode.Gone
                    ? "The subscription is disabled until it is PUT again."
                    : null
            );
    }

    private async Task<string[]> SecretsAsync(Subscriber subscriber, DateTimeOffset now)
    {
        var owner = Subscriber.OwnerOf(subscriber.Id);
        var current = await secrets.OpenAsync(subscriber.Secret, owner);
        try
        {
            return now - subscriber.RotatedAt < Overlap
                ? [current, await secrets.OpenAsync(subscriber.PreviousSecret!, owner)]
                : [current];
        }
        catch (SecretKeyException)
        {
            // The old secret went with a key that has been replaced.
            return [current];
        }
    }
}
