using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SelMaint.Testing;

public sealed record Answer(HttpStatusCode Status, string Text, HttpResponseHeaders Headers, string? ContentType)
{
    public JsonNode Json => JsonNode.Parse(Text, documentOptions: new JsonDocumentOptions { MaxDepth = 512 })!;

    public Answer EnsureSuccess() =>
        (int)Status is >= 200 and < 300 ? this : throw new InvalidOperationException($"{(int)Status}: {Text}");
}

/// <summary>A plain HTTP client of one server, sharing no code with the product.</summary>
public sealed class Api(Uri url) : IDisposable
{
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = url, Timeout = TimeSpan.FromMinutes(1) };

    public Uri Url => url;

    /// <summary>Makes one request and returns whatever comes back.</summary>
    /// <param name="body">Text, content, or an object to be sent as JSON.</param>
    public async Task<Answer> TryAsync(
        HttpMethod method,
        string path,
        object? body = null,
        string contentType = "application/json"
    )
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = body is null
            ? null
            : body as HttpContent
                ?? new StringContent(body as string ?? JsonSerializer.Serialize(body), Encoding.UTF8, contentType);
        using var response = await Http.SendAsync(request);
        return new Answer(
            response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Headers,
            response.Content.Headers.ContentType?.MediaType
        );
    }

    /// <summary>
    /// Repeats a request while the server is down or busy, as a well-behaved client does, and requires success.
    /// </summary>
    public async Task<Answer> InsistAsync(
        HttpMethod method,
        string path,
        object? body = null,
        string contentType = "application/json"
    )
    {
        Answer? answer = null;
        await Eventually.TrueAsync($"{method} {path} is answered", async () =>
        {
            try
            {
                answer = await TryAsync(method, path, body, contentType);
                return answer.Status is not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests);
            }
            catch (Exception lost) when (lost is HttpRequestException or TaskCanceledException)
            {
                return false;
            }
        });
        return answer!.EnsureSuccess();
    }

    public async Task<JsonNode> GetAsync(string path) => (await InsistAsync(HttpMethod.Get, path)).Json;

    public Task<Answer> PutAsync(string path, object body) => InsistAsync(HttpMethod.Put, path, body);

    public Task<Answer> PostFactsAsync(params IEnumerable<object> facts) =>
        InsistAsync(HttpMethod.Post, "/v1/facts", facts.ToList());

    /// <summary>Every item of a list, across its pages.</summary>
    public async Task<List<JsonNode>> ListAsync(string path, int limit = 1000)
    {
        var items = new List<JsonNode>();
        var cursor = "";
        while (cursor is not null)
        {
            var page = await GetAsync(
                $"{path}{(path.Contains('?', StringComparison.Ordinal) ? '&' : '?')}limit={limit}&cursor={cursor}"
            );
            items.AddRange(page["items"]!.AsArray()!);
            cursor = (string?)page["next"];
        }

        return items;
    }

    /// <summary>Waits until everything acknowledged so far has had its full effect, or has passed one queue.</summary>
    public Task SettleAsync(string? only = null) =>
        Eventually.TrueAsync("no message is pending", async () =>
            (await ListAsync("/v1/queues")).TrueForAll(queue =>
                (int)queue["pending"]! == 0 || (only is not null && (string?)queue["queue"] != only)
            )
        );

    public Task WhenReadyAsync() => InsistAsync(HttpMethod.Get, "/health/ready");

    public void Dispose() => Http.Dispose();
}
