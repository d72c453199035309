using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace SelMaint.Host.Tests.Sending;

/// <summary>
/// A server on loopback that records requests, plays the answers it is given, and accepts whatever comes after them.
/// </summary>
internal sealed class StandInServer : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly ConcurrentQueue<RequestDelegate?> answers;

    private StandInServer(RequestDelegate?[] answers)
    {
        this.answers = new(answers);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(AnswerAsync);
    }

    public ConcurrentQueue<(string Line, string Body, string? Authorization)> Requests { get; } = [];

    public string Url => app.Urls.Single();

    /// <param name="answers">One for each of the first requests; null accepts it.</param>
    public static async Task<StandInServer> StartAsync(params RequestDelegate?[] answers)
    {
        var server = new StandInServer(answers);
        await server.app.StartAsync();
        return server;
    }

    public static RequestDelegate Status(
        int status,
        string body = "",
        string header = "X-None",
        string? value = null
    ) =>
        context =>
        {
            context.Response.StatusCode = status;
            context.Response.Headers[header] = value;
            return context.Response.WriteAsync(body);
        };

    public static Task DropConnection(HttpContext context)
    {
        context.Abort();
        return Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private async Task AnswerAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var body = await reader.ReadToEndAsync();
        Requests.Enqueue(
            ($"{context.Request.Method} {context.Request.Path.Value}", body, context.Request.Headers.Authorization)
        );
        answers.TryDequeue(out var answer);
        await (answer ?? Status(202, $$"""{"accepted":{{body.Count('\n')}}}"""))(context);
    }
}
