using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Running;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>
/// Asks a vendor's service for pages, with basic authentication or OAuth 2 client credentials, and waits when it is
/// told to.
/// </summary>
internal sealed class TelematicsClient(Iso15143Settings settings, FeedRun run) : IDisposable
{
    private static readonly TimeSpan UnstatedWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private readonly HttpClient http = run.Guard.CreateClient(TimeSpan.FromMinutes(1), PayloadReader.MaxBytes);
    private (AuthenticationHeaderValue Header, DateTimeOffset Until)? token;

    public async Task<byte[]> GetAsync(Uri url, string name, CancellationToken stopping)
    {
        var (status, body) = await SendAsync(RequestAsync, stopping);
        if (status == HttpStatusCode.Unauthorized && token is not null)
        {
            // A token can be revoked before its time.
            token = null;
            (status, body) = await SendAsync(RequestAsync, stopping);
        }

        return (int)status switch
        {
            >= 200 and < 300 => body,
            >= 300 and < 400 => throw new FeedException(
                $"The service redirects its {name} ({(int)status}). SelMaint follows no redirects; give the final url."
            ),
            401 or 403 => throw new FeedException($"The service refused the credentials ({(int)status})."),
            _ => throw new FeedException($"The service answered {(int)status} for its {name}."),
        };

        async Task<HttpRequestMessage> RequestAsync()
        {
            var request = new HttpRequestMessage(HttpMethod.Get, url);
            request.Headers.Accept.ParseAdd(
                "application/json, application/iso15143-snapshot+json, application/xml;q=0.9, */*;q=0.5"
            );
            request.Headers.Authorization =
                settings.TokenUrl is not null ? await TokenAsync(stopping)
                : settings.Username is not null ? Basic(settings.Username, settings.Password!)
                : null;
            return request;
        }
    }

    public void Dispose() => http.Dispose();

    private static AuthenticationHeaderValue Basic(string name, string secret) =>
        new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{name}:{secret}")));

    // An error about this answer must not quote it, since it may hold a token.
    private static DocumentNode? Fields(byte[] answer)
    {
        try
        {
            return DocumentNode.Parse(answer).Children is [var fields] ? fields : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private async Task<AuthenticationHeaderValue> TokenAsync(CancellationToken stopping)
    {
        var asked = run.Clock.GetUtcNow();
        if (token is { } held && asked < held.Until)
        {
            return held.Header;
        }

        // RFC 6749 has every server take the credentials in a header, and yet some take them only in the form.
        var (status, body) = await SendAsync(() => Task.FromResult(TokenRequest(inHeader: true)), stopping);
        if (status is HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized)
        {
            (status, body) = await SendAsync(() => Task.FromResult(TokenRequest(inHeader: false)), stopping);
        }

        var answer = Fields(body);
        if (
            status != HttpStatusCode.OK
            || answer?.TextOf("access_token") is not { } value
            || value.AsSpan().ContainsAnyExceptInRange('!', '~')
        )
        {
            var code =
                answer?.TextOf("error") is { } error && error.All(letter => letter is '_' or (>= 'a' and <= 'z'))
                    ? $" {Names.Quote(error)}"
                    : "";
            throw new FeedException($"The tokenUrl gave no token: it answered {(int)status}{code}.");
        }

        var seconds =
            int.TryParse(answer.TextOf("expires_in"), CultureInfo.InvariantCulture, out var stated) && stated > 0
                ? stated
                : 3_600;
        token = (new AuthenticationHeaderValue("Bearer", value), asked.AddSeconds(0.9 * seconds));
        return token.Value.Header;
    }

    private HttpRequestMessage TokenRequest(bool inHeader)
    {
        var form = new Dictionary<string, string?>
        {
            ["grant_type"] = "client_credentials",
            ["scope"] = settings.Scope,
            ["client_id"] = inHeader ? null : settings.ClientId,
            ["client_secret"] = inHeader ? null : settings.ClientSecret,
        };
        var request = new HttpRequestMessage(HttpMethod.Post, settings.TokenUrl)
        {
            Content = new FormUrlEncodedContent(form.Where(field => field.Value is not null)!),
        };
        request.Headers.Accept.ParseAdd("application/json");
        request.Headers.Authorization = inHeader
            ? Basic(Uri.EscapeDataString(settings.ClientId!), Uri.EscapeDataString(settings.ClientSecret!))
            : null;
        return request;
    }

    private async Task<(HttpStatusCode Status, byte[] Body)> SendAsync(
        Func<Task<HttpRequestMessage>> create,
        CancellationToken stopping
    )
    {
        while (true)
        {
            using var request = await create();
            using var response = await http.SendAsync(request, stopping);
            if (WaitAskedBy(response) is not { } wait)
            {
                return (response.StatusCode, await response.Content.ReadAsByteArrayAsync(stopping));
            }

            run.PollAt(run.Clock.GetUtcNow() + wait);
            run.Paused(
                $"The service answered {(int)response.StatusCode}, and will be asked again in {wait.TotalSeconds:N0} s."
            );
            await Task.Delay(wait, run.Clock, stopping);
        }
    }

    // A date is measured against the server's own clock, if it shows one.
    private TimeSpan? WaitAskedBy(HttpResponseMessage response)
    {
        var headers = response.Headers;
        var stated = response.IsSuccessStatusCode
            ? null
            : headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - (headers.Date ?? run.Clock.GetUtcNow()));
        return (stated ?? (response.StatusCode == HttpStatusCode.TooManyRequests ? UnstatedWait : null)) is { } wait
            ? TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 1, LongestWait.TotalSeconds))
            : null;
    }
}
