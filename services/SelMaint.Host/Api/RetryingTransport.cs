using System.Net;
using System.Net.Http.Headers;
using System.Text;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Input;

namespace SelMaint.Host.Api;

/// <summary>
/// Calls a SelMaint server for a command. It waits out a busy server and repeats a request whose answer was lost, so
/// use it only for requests that may arrive twice. It follows no redirects, since they would carry the key and the data
/// to an address nobody chose. A refusal of the input is an <see cref="InputException"/>; any other failure an
/// <see cref="ApiException"/>.
/// </summary>
internal sealed class RetryingTransport : IApiTransport, IDisposable
{
    // A server that was never reached is most likely a wrong address, so say so within a second.
    private const int MaxTriesWhileAbsent = 3;

    // With the doubling pauses, about half a minute: time for a server to restart.
    private const int MaxTriesAfterLoss = 8;

    // A busy server is alive and working off its backlog, which is worth a long wait.
    private const int MaxTriesWhileBusy = 30;
    private const int MaxAnswerBytes = 64 << 20;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromMinutes(10);

    private readonly HttpClient http;
    private readonly Uri server;
    private bool hasConnected;

    public RetryingTransport(Uri server, string? apiKey = null)
    {
        this.server = new Uri(server.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/");
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !server.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(10),
        };
        http = new HttpClient(handler) { BaseAddress = this.server, Timeout = TimeSpan.FromMinutes(2) };
        http.MaxResponseContentBufferSize = MaxAnswerBytes;
        http.DefaultRequestHeaders.Authorization = apiKey is null
            ? null
            : new AuthenticationHeaderValue("Bearer", apiKey);
    }

    /// <summary>Told why a request will be tried again.</summary>
    public Action<string>? OnRetry { get; init; }

    /// <summary>How the pauses between tries are spent.</summary>
    public Func<TimeSpan, CancellationToken, Task> Pause { get; init; } = Task.Delay;

    public async Task<string> SendAsync(ApiRequest request, CancellationToken cancellation)
    {
        RefuseDotSegments(request.Target);
        var losses = 0;
        var busyAnswers = 0;
        while (true)
        {
            // Relative, so that it stays under the path of the server's address.
            using var message = new HttpRequestMessage(request.Method, request.Target.TrimStart('/'));
            message.Content = request.Body?.ToContent();
            try
            {
                using var response = await http.SendAsync(message, cancellation);
                hasConnected = true;
                var answer = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(cancellation));
                if (response.IsSuccessStatusCode)
                {
                    return answer;
                }

                var pause = RetryAfter(response) ?? Backoff(busyAnswers);
                busyAnswers++;
                if (!IsPassing(response.StatusCode) || busyAnswers == MaxTriesWhileBusy || pause > LongestRetryAfter)
                {
                    throw RefusalText.ExceptionFor(response, ProblemAnswer.Parse(answer), server);
                }

                await WaitAsync($"the server is busy ({(int)response.StatusCode})", pause, cancellation);
            }
            catch (Exception loss)
                when (loss is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
            {
                hasConnected |= !FoundNoServer(loss);
                losses++;
                if (losses >= (hasConnected ? MaxTriesAfterLoss : MaxTriesWhileAbsent) || IsLasting(loss))
                {
                    throw new ApiException(0, Explain(loss), cause: loss);
                }

                await WaitAsync($"no answer from {server}", Backoff(losses - 1), cancellation);
            }
        }
    }

    public void Dispose() => http.Dispose();

    // An address would resolve them, and so lead to another route.
    private static void RefuseDotSegments(string target)
    {
        if (Array.Find(target.Split('?')[0].Split('/'), segment => segment is "." or "..") is { } id)
        {
            throw new InputException("id", $"{Names.Quote(id)} cannot stand in an address");
        }
    }

    private static bool FoundNoServer(Exception loss) =>
        (loss as HttpRequestException)?.HttpRequestError
            is HttpRequestError.ConnectionError
                or HttpRequestError.NameResolutionError;

    // 502 and 504 are what a proxy says while the server behind it restarts.
    private static bool IsPassing(HttpStatusCode status) => (int)status is 429 or 502 or 503 or 504;

    private static bool IsLasting(Exception loss) =>
        (loss as HttpRequestException)?.HttpRequestError
            is HttpRequestError.SecureConnectionError
                or HttpRequestError.InvalidResponse;

    private static TimeSpan Backoff(int earlierTries) =>
        TimeSpan.FromTicks(Math.Min(FirstPause.Ticks << earlierTries, LongestPause.Ticks));

    // A date is measured against the server's own clock.
    private static TimeSpan? RetryAfter(HttpResponseMessage response) =>
        response.Headers.RetryAfter?.Delta
        ?? (response.Headers.RetryAfter?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));

    private Task WaitAsync(string reason, TimeSpan pause, CancellationToken cancellation)
    {
        pause = pause < FirstPause ? FirstPause : pause;
        OnRetry?.Invoke($"{reason}; trying again in {pause.TotalSeconds:0.##} s");
        return Pause(pause, cancellation);
    }

    private string Explain(Exception loss)
    {
        var cause = RefusalText.Printable(loss.GetBaseException().Message.TrimEnd('.'));
        return (IsLasting(loss), hasConnected) switch
        {
            (true, _) =>
                $"cannot talk to {server}: {cause}. Check the address, its http or https, and the server's certificate",
            (_, true) => $"{server} stopped answering, and {MaxTriesAfterLoss} tries failed: {cause}",
            _ => $"no server answers at {server} ({cause}). Start one with `selmaint serve`, "
                + "or give its address with --url",
        };
    }
}
