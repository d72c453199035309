using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace SelMaint.EndToEnd.Tests.Feeds;

/// <summary>A vendor's ISO 15143-3 service and its token endpoint, on loopback.</summary>
internal sealed class TelematicsStandIn : IAsyncDisposable
{
    public const string Client = "selmaint";

    private readonly WebApplication app;
    private volatile string token = "none yet";

    public TelematicsStandIn()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(AnswerAsync);
    }

    public string Secret { get; } = Guid.NewGuid().ToString("N");

    public string Url => app.Urls.Single();

    /// <summary>Whether its token endpoint takes the credentials only as form fields.</summary>
    public bool WantsForm { get; init; }

    /// <summary>If given, its token endpoint wants the password grant, for the user <see cref="Client"/>.</summary>
    public string? Password { get; init; }

    /// <summary>The header X-Tracking-Id of each request for a page.</summary>
    public ConcurrentQueue<string?> TrackingIds { get; } = new();

    public ConcurrentDictionary<string, string> Pages { get; } = new();

    /// <summary>For a path, what its next request gets instead: 429, 500, or 401 and a revoked token.</summary>
    public ConcurrentDictionary<string, int> NextStatus { get; } = new();

    public ConcurrentQueue<(string Line, DateTime At)> Requests { get; } = new();

    public Task StartAsync() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task AnswerAsync(HttpContext http)
    {
        var path = http.Request.Path.Value!;
        var (status, body) = path == "/token" ? await IssueTokenAsync(http.Request) : Page(path, http.Request);
        token = status == 401 ? "revoked" : token;
        Requests.Enqueue(($"{path} {status}", DateTime.UtcNow));
        http.Response.StatusCode = status;
        http.Response.Headers.RetryAfter = status == 429 ? "2" : null;
        await http.Response.WriteAsync(body);
    }

    private bool HasBasicCredentials(HttpRequest request) =>
        request.Headers.Authorization
        == $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{Client}:{Secret}"))}";

    private (int Status, string Body) Page(string path, HttpRequest request)
    {
        TrackingIds.Enqueue(request.Headers["X-Tracking-Id"]);
        if (NextStatus.TryRemove(path, out var status))
        {
            return (status, "");
        }

        var bearer = request.Headers.Authorization;
        if (!HasBasicCredentials(request) && bearer != $"Bearer {token}" && bearer != $"Bearer {Secret}")
        {
            return (401, "");
        }

        return Pages.TryGetValue(path, out var page) ? (200, page) : (404, "");
    }

    private async Task<(int Status, string Body)> IssueTokenAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var isClient = WantsForm
            ? form["client_id"] == Client && form["client_secret"] == Secret
            : HasBasicCredentials(request);
        if (form["grant_type"] != (Password is null ? "client_credentials" : "password") || !isClient)
        {
            return (401, """{"error":"invalid_client"}""");
        }

        if (Password is not null && (form["username"] != Client || form["password"] != Password))
        {
            return (400, """{"error":"invalid_grant"}""");
        }

        token = Guid.NewGuid().ToString("N");
        return (200, $$"""{"access_token":"{{token}}","token_type":"Bearer","expires_in":3600}""");
    }
}
