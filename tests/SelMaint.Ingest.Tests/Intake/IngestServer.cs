using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;
using SelMaint.Testing;

namespace SelMaint.Ingest.Tests.Intake;

/// <summary>Ingest on its real store and bus, with a fleet that takes facts when it is told to.</summary>
internal sealed class IngestServer : IService, IHandler<FactsReceived>, ILoggerProvider, ILogger, IAsyncDisposable
{
    public const int HeapBytes = 24 << 20;

    private readonly ScratchFolder folder = new();
    private Server server = null!;

    public string Role => "stand-in";

    public IReadOnlyList<QueueBinding> Bindings { get; } = [QueueBinding.Of<FactsReceived, IngestServer>("facts")];

    public IDesignLookup Designs { get; } = new NoAssets();

    public Api Api { get; private set; } = null!;

    public IServiceProvider Parts { get; private set; } = null!;

    public Store Store => Parts.GetRequiredService<Store>();

    public TaskCompletionSource FleetStarts { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the fleet does with a message.</summary>
    public Func<Transaction, Task> Work { get; set; } = _ => Task.CompletedTask;

    public ConcurrentQueue<FactsReceived> Handled { get; } = new();

    public ConcurrentQueue<string> Log { get; } = new();

    public static async Task<IngestServer> RunAsync(int maxBacklog = 500_000)
    {
        var running = new IngestServer();
        var settings = new ServerSettings
        {
            Urls = ["http://127.0.0.1:0"],
            DataFolder = running.folder.Root,
            MaxBacklog = maxBacklog,
            MaxAttempts = 1,
        };
        running.server = await Server.StartAsync(settings, [new IngestService(), running]);
        Assert.True(await running.server.WhenReadyAsync(CancellationToken.None));
        running.Api = new Api(new Uri(running.server.Urls[0]));
        return running;
    }

    /// <summary>Posts a wide table with a sample of every sensor in every row.</summary>
    public Task<Answer> PostAsync(int rows, int sensors = 100, int nameLength = 4)
    {
        var names = Enumerable.Range(0, sensors).Select(sensor => $",s{sensor}".PadRight(nameLength + 1, 'x'));
        var cells = string.Concat(Enumerable.Repeat(",1", sensors));
        var lines = Enumerable
            .Range(0, rows)
            .Select(row => $"pump,{new DateTime(2026, 1, 1).AddMinutes(row):s}Z,a{cells}\n");
        var table = $"asset,time,component{string.Concat(names)}\n{string.Concat(lines)}";
        return Api.TryAsync(HttpMethod.Post, "/v1/facts", table, "text/csv");
    }

    public Task<long> WaitingAsync() =>
        Store.FirstOrDefaultAsync<long>("SELECT COALESCE(SUM(weight), 0) FROM platform_messages");

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings)
    {
        builder.Logging.ClearProviders().AddProvider(this);
        builder.Services.AddSingleton(this).AddSingleton(new InputMemory(HeapBytes));
    }

    public void MapRoutes(IEndpointRouteBuilder api) => Parts = api.ServiceProvider;

    public async Task HandleAsync(IncomingMessage<FactsReceived> incoming, CancellationToken cancellation)
    {
        await FleetStarts.Task.WaitAsync(cancellation);
        await incoming.CommitAsync(async transaction =>
        {
            await Work(transaction);
            Handled.Enqueue(incoming.Message);
        });
    }

    public async ValueTask DisposeAsync()
    {
        FleetStarts.TrySetResult();
        Api.Dispose();
        await server.DisposeAsync();
        folder.Dispose();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Log.Enqueue(formatter(state, exception));

    void IDisposable.Dispose() => Log.Clear();

    private sealed class NoAssets : IDesignLookup
    {
        public Task<List<AssetDesign>> DesignsOfAsync(Transaction transaction, IEnumerable<string> assets) =>
            Task.FromResult<List<AssetDesign>>([]);

        public Task<Problem> ReadDesignAsync(Transaction transaction, string design, long version) =>
            throw new NotSupportedException();
    }
}
