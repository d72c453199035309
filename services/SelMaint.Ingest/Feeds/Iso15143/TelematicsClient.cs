using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>
/// Asks a vendor's service for pages. It signs in by basic authentication, a fixed token, or OAuth 2 with client
/// credentials or a password.
/// </summary>
internal sealed class TelematicsClient(Iso15143Settings settings, OutboundGuard guard, TimeProvider clock) : IDisposable
{
    /// <summary>In a header's value this stands for a new UUID in each request, as a tracking header wants.</summary>
    private const string UuidPlaceholder = "{uuid}";

    private const string Formats =
        "application/json, application/iso15143-snapshot+json, application/xml;q=0.9, */*;q=0.5";

    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    // Services that do not say how long allow a request in up to a quarter of an hour.
    private readonly TimeSpan unstatedWait = TimeSpan.FromSeconds(
        settings.RetrySeconds ?? Math.Clamp(settings.PollSeconds, 60, 900)
    );

    private readonly HttpClient http = guard.CreateClient(TimeSpan.FromMinutes(1), PayloadReader.MaxBytes);
    private (AuthenticationHeaderValue Header, DateTimeOffset Until)? token;

    /// <exception cref="FeedException">The service refused, or asked to be left alone for a time.</exception>
    public async Task<byte[]> GetAsync(Uri url, string name, CancellationToken stopping)
    {
        var (status, body) = await SendAsync(await RequestAsync(), stopping);
        if (status == HttpStatusCode.Unauthorized && token is not null)
        {
            // A token can be revoked before its time.
            token = null;
            (status, body) = await SendAsync(await RequestAsync(), stopping);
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
            var authorization =
                settings.TokenUrl is not null ? await TokenAsync(stopping)
                : settings.Token is not null ? new("Bearer", settings.Token)
                : settings.Username is not null ? Basic(settings.Username, settings.Password!)
                : null;
            var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { Authorization = authorization } };
            request.Headers.Accept.ParseAdd(Formats);
            foreach (var (header, value) in settings.Headers ?? new Dictionary<string, string>())
            {
                request.Headers.Remove(header);
                request.Headers.TryAddWithoutValidation(
                    header,
                    value.Replace(UuidPlaceholder, $"{Guid.NewGuid()}", StringComparison.Ordinal)
                );
            }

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
        var asked = clock.GetUtcNow();
        if (token is { } held && asked < held.Until)
        {
            return held.Header;
        }

        // RFC 6749 has every server take a client's secret in a header, and yet some take it only in the form. A wrong
        // password is not tried twice, since that brings a lock-out nearer.
        var hasSecret = settings.ClientSecret is not null;
        var (status, body) = await SendAsync(TokenRequest(inHeader: hasSecret), stopping);
        var isRefused = status is HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized;
        if (hasSecret && isRefused && Fields(body)?.TextOf("error") != "invalid_grant")
        {
            (status, body) = await SendAsync(TokenRequest(inHeader: false), stopping);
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
            ["grant_type"] = settings.Username is null ? "client_credentials" : "password",
            ["username"] = settings.Username,
            ["password"] = settings.Password,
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
        HttpRequestMessage request,
        CancellationToken stopping
    )
    {
        using var sent = request;
        using var response = await http.SendAsync(sent, stopping);
        return WaitAskedBy(response) is { } wait
            ? throw new FeedException(
                $"The service answered {(int)response.StatusCode}, and may be asked again in {wait.TotalSeconds:N0} s."
            )
            {
                RetryAfter = wait,
            }
            : (response.StatusCode, await response.Content.ReadAsByteArrayAsync(stopping));
    }

    // A date is measured against the server's own clock, if it shows one.
    private TimeSpan? WaitAskedBy(HttpResponseMessage response)
    {
        var headers = response.Headers;
        var stated = response.IsSuccessStatusCode
            ? null
            : headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - (headers.Date ?? clock.GetUtcNow()));
        return (stated ?? (response.StatusCode == HttpStatusCode.TooManyRequests ? unstatedWait : null)) is { } wait
            ? TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 1, LongestWait.TotalSeconds))
            : null;
    }
}
