using System.Net;
using Microsoft.AspNetCore.WebUtilities;
using SelMaint.Platform.Outbound;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>Makes outbound calls through the guard, and words their failures.</summary>
internal sealed class OutboundClient(OutboundGuard guard, TimeProvider clock) : IDisposable
{
    // It sets a lease's length too, and so how long a dead process's delivery waits.
    public static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(15);

    private const int MaxResponseBytes = 16 * 1024 * 1024;
    private static readonly TimeSpan UnstatedPause = TimeSpan.FromSeconds(5);

    // A mistaken Retry-After must not silence a subscription for days.
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly HttpClient client = guard.CreateClient(CallTimeout, MaxResponseBytes);

    /// <exception cref="DeliveryFailedException">No answer came.</exception>
    public async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        HttpCompletionOption completion,
        CancellationToken cancellation
    )
    {
        try
        {
            return await client.SendAsync(request, completion, cancellation);
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or InvalidDataException or OperationCanceledException
                && !cancellation.IsCancellationRequested
            )
        {
            var neverLeft =
                error is HttpRequestException
                {
                    HttpRequestError: HttpRequestError.ConnectionError
                        or HttpRequestError.NameResolutionError
                        or HttpRequestError.SecureConnectionError,
                };
            throw new DeliveryFailedException(OutboundGuard.Explain(error)) { IsInDoubt = !neverLeft };
        }
    }

    /// <summary>The failure that an answer other than 2xx stands for.</summary>
    public DeliveryFailedException Refusal(HttpResponseMessage response, string? detail = null)
    {
        var status = (int)response.StatusCode;
        var asked = response.Headers.RetryAfter is { } header ? header.Delta ?? header.Date - clock.GetUtcNow() : null;
        var pause = asked ?? (response.StatusCode == HttpStatusCode.TooManyRequests ? UnstatedPause : null);
        var advice = status is >= 300 and < 400
            ? "Redirects are not followed: give the subscription the final URL."
            : detail;
        var answer = $"{status} {ReasonPhrases.GetReasonPhrase(status)}".TrimEnd();
        return new DeliveryFailedException($"The answer was {answer}. {advice}".TrimEnd())
        {
            HttpStatus = status,
            RetryAfter = pause > LongestPause ? LongestPause : pause,

            // A gateway that gave up does not know what the server behind it did; a conflict may be with our own first
            // try.
            IsInDoubt = status is 409 or 502 or >= 504,
        };
    }

    public void Dispose() => client.Dispose();
}
