using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;
using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

/// <summary>
/// The real server on loopback, with a service that has a route for each scope and answers with the caller's name.
/// </summary>
internal sealed class GuardedServer : IService, ILoggerProvider, ILogger, IAsyncDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("selmaint-").FullName;
    private readonly ConcurrentQueue<string> log = new();
    private Database database = null!;
    private Server? server;
    private int bodiesHeld;

    public string Role => "guarded";

    public IReadOnlyList<QueueBinding> Bindings => [];

    public Store Store => database.Store;

    public ApiKeys Keys => new(Store, TimeProvider.System);

    public Uri Url => new(server!.Urls[0]);

    /// <summary>Everything logged at the most verbose level that <c>serve</c> offers.</summary>
    public string Log => string.Join('\n', log);

    public InputMemory Memory { get; } = new(heapBytes: 96 << 20);

    public int BodiesHeld => bodiesHeld;

    public TaskCompletionSource ReleaseBodies { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public static async Task<GuardedServer> PrepareAsync()
    {
        var guarded = new GuardedServer();
        guarded.database = await Database.OpenAsync(null, guarded.folder, [guarded]);
        return guarded;
    }

    public static async Task<GuardedServer> RunAsync(AccessSettings? access = null)
    {
        var guarded = await PrepareAsync();
        await guarded.StartAsync(access);
        return guarded;
    }

    public async Task StartAsync(AccessSettings? access = null, string url = "http://127.0.0.1:0")
    {
        server = await Server.StartAsync(
            new()
            {
                Urls = [url],
                DataFolder = folder,
                Access = access ?? new(),
                LogLevel = LogLevel.Debug,
            },
            [this]
        );
        Assert.True(await server.WhenReadyAsync(CancellationToken.None));
    }

    public async Task<string> AddKeyAsync(string name, params Scope[] scopes)
    {
        var secret = KeySecret.Generate();
        await Keys.AddAsync(name, scopes, secret);
        return secret;
    }

    public async Task<Answer> CallAsync(string path, string? bearer = null, params string[] headers)
    {
        using var api = new Api(Url);
        foreach (
            var header in headers
                .Concat(bearer is null ? [] : [$"Authorization: Bearer {bearer}"])
                .Select(line => line.Split(": ", 2))
        )
        {
            Assert.True(api.Http.DefaultRequestHeaders.TryAddWithoutValidation(header[0], header[1]));
        }

        return await api.TryAsync(HttpMethod.Get, path);
    }

    public async Task<int> StatusAsync(string path, string? bearer = null) =>
        (int)(await CallAsync(path, bearer)).Status;

    /// <returns>The scopes whose routes answer, with spaces between; null if the caller is not let in at all.</returns>
    public async Task<string?> ScopesOfAsync(string bearer)
    {
        var names = Array.ConvertAll(Enum.GetValues<Scope>(), ScopeNames.Name);
        var statuses = await Task.WhenAll(names.Select(scope => StatusAsync($"/v1/{scope}", bearer)));
        return statuses.All(status => status == 401)
            ? null
            : string.Join(' ', names.Where((_, index) => statuses[index] == 200));
    }

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings)
    {
        builder.Logging.ClearProviders().AddProvider(this);
        builder.Services.AddSingleton(Memory);
    }

    public void MapRoutes(IEndpointRouteBuilder api)
    {
        foreach (var scope in Enum.GetValues<Scope>())
        {
            api.MapGet($"/{scope.Name()}", (HttpRequest request) => request.HttpContext.Caller()).Needs(scope);
        }

        api.MapGet("/outage", FailAsTheDatabaseDoes).Needs(Scope.Read);
        api.MapGet("/open-outage", FailAsTheDatabaseDoes).AllowAnonymous();
        api.MapGet("/undeclared", () => "open");
        api.MapPost("/body", async (HttpRequest request) =>
            {
                var body = await request.ReadBodyAsync();
                Interlocked.Increment(ref bodiesHeld);
                await ReleaseBodies.Task;
                return body.Count;
            })
            .Needs(Scope.Facts);
    }

    public async ValueTask DisposeAsync()
    {
        ReleaseBodies.TrySetResult();
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
        database.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private static string FailAsTheDatabaseDoes() =>
        throw new UnavailableException(
            "The database is not available.",
            new PostgresException("no entry for host 10.0.0.7", "FATAL", "FATAL", "28000")
        );

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => log.Enqueue($"{formatter(state, exception)} {exception}");

    void IDisposable.Dispose() => log.Clear();
}
