using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace SelMaint.StandIns;

public sealed record Reply(int Status, JsonNode? Body = null);

/// <summary>A server on loopback that handles one request at a time, and can be told to misbehave.</summary>
public abstract class StandIn : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly ConcurrentQueue<Func<HttpContext, Func<Task>, Task>> mishaps = new();
    private int requests;

    protected StandIn()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(ServeAsync);
        app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => app.Urls.Single();

    public int Requests => Volatile.Read(ref requests);

    /// <summary>
    /// While it returns a reply, that is the answer and the request has no effect. It is given the request's body.
    /// </summary>
    public Func<string, Reply?> Refusal { get; set; } = _ => null;

    /// <summary>Asked about each request. If true, it has its effect and no answer comes.</summary>
    public Func<bool> LosesReply { get; set; } = () => false;

    /// <summary>Sent with each refusal, in seconds.</summary>
    public string? RetryAfter { get; set; }

    protected Lock Gate { get; } = new();

    /// <summary>The body of a <c>PUT /v1/subscriptions/{id}</c> that points here.</summary>
    public abstract JsonObject Subscription(params string[] assets);

    /// <summary>The next request that changes something has its effect, and then its connection breaks.</summary>
    public void LoseNextReply() =>
        mishaps.Enqueue(
            (http, handle) =>
            {
                http.Response.OnStarting(() => Abort(http));
                return handle();
            }
        );

    /// <summary>Its connection breaks at once.</summary>
    /// <returns>What gives the request its effect after all, as a slow server would.</returns>
    public Func<Task> StallNextChange()
    {
        var resume = new TaskCompletionSource();
        var done = new TaskCompletionSource();
        mishaps.Enqueue(
            async (http, handle) =>
            {
                await Abort(http);
                await resume.Task.WaitAsync(app.Lifetime.ApplicationStopping);
                await handle();
                done.SetResult();
            }
        );
        return () =>
        {
            resume.SetResult();
            return done.Task;
        };
    }

    /// <summary>Something else happens while the next request that changes something is on its way.</summary>
    public void BeforeNextChange(Func<CancellationToken, Task> meanwhile) =>
        mishaps.Enqueue(
            async (_, handle) =>
            {
                await meanwhile(app.Lifetime.ApplicationStopping);
                await handle();
            }
        );

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected static JsonArray? ListOrNull(string[] items) =>
        items.Length == 0 ? null : [.. items.Select(item => JsonValue.Create(item))];

    protected abstract Reply Handle(HttpRequest request, string body);

    protected virtual bool IsChange(HttpRequest request) => HttpMethods.IsPost(request.Method);

    private static Task Abort(HttpContext http)
    {
        http.Abort();
        return Task.CompletedTask;
    }

    private static Task TimeOut(HttpContext http)
    {
        http.Response.StatusCode = StatusCodes.Status504GatewayTimeout;
        return Task.CompletedTask;
    }

    private async Task ServeAsync(HttpContext http)
    {
        Interlocked.Increment(ref requests);
        using var reader = new StreamReader(http.Request.Body);
        var body = await reader.ReadToEndAsync();
        if (Refusal(body) is { } refusal)
        {
            http.Response.Headers.Location = Url;
            http.Response.Headers.RetryAfter = RetryAfter;
            await AnswerAsync(refusal);
            return;
        }

        if (LosesReply())
        {
            // A client may by itself repeat a request without a body whose connection breaks.
            http.Response.OnStarting(() => body == "" ? TimeOut(http) : Abort(http));
        }

        await (
            IsChange(http.Request) && mishaps.TryDequeue(out var mishap) ? mishap(http, HandleAsync) : HandleAsync()
        );

        Task HandleAsync()
        {
            lock (Gate)
            {
                return AnswerAsync(Handle(http.Request, body));
            }
        }

        Task AnswerAsync(Reply reply)
        {
            http.Response.StatusCode = reply.Status;
            return reply.Body is null ? Task.CompletedTask : http.Response.WriteAsync(reply.Body.ToJsonString());
        }
    }
}
