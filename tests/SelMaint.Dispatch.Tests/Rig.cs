using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Events;
using SelMaint.Dispatch.Orders;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

/// <summary>
/// The service's parts on a real SQLite store and a fake clock. Nothing runs unless the test runs it.
/// </summary>
public abstract class Rig : IAsyncLifetime
{
    protected const string Id = "crm";
    protected const string Asset = "station";

    private static readonly string[] Actions = ["repair", "replace", "service"];

    private readonly string folder = Directory.CreateTempSubdirectory("selmaint-").FullName;
    private readonly Dictionary<string, long> sequences = [];
    private Database database = null!;
    private ServiceProvider parts = null!;

    protected Rig()
    {
        Clock = new(new DateTimeOffset(2026, 3, 1, 23, 10, 0, TimeSpan.Zero));
        Ended = new(2026, 3, 1, 23, 0, 0, TimeSpan.Zero);
    }

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected FakeTimeProvider Clock { get; }

    /// <summary>The end of the latest mission, ten minutes before the test starts.</summary>
    protected DateTimeOffset Ended { get; }

    protected Store Store => database.Store;

    public async ValueTask InitializeAsync()
    {
        database = await Database.OpenAsync(null, folder, [new DispatchService(), new FactSink()]);
        Restart();
    }

    public virtual async ValueTask DisposeAsync()
    {
        await parts.DisposeAsync();
        database.Dispose();
        Directory.Delete(folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>A new process on the same store.</summary>
    protected void Restart(char key = 'k', string allowed = "127.0.0.1")
    {
        parts?.Dispose();
        parts = DispatchService
            .AddParts(new ServiceCollection())
            .AddSingleton(
                new ServerSettings { AllowedHosts = new(allowed), SecretKeys = [new SecretKey(new string(key, 32))] }
            )
            .AddSingleton(Store)
            .AddSingleton<TimeProvider>(Clock)
            .AddSingleton<OutboundGuard>()
            .AddSingleton<SecretBox>()
            .AddLogging()
            .AddMetrics()
            .BuildServiceProvider();
    }

    protected T Part<T>()
        where T : notnull => parts.GetRequiredService<T>();

    protected Task SubscribeAsync(JsonObject subscription, string more = "{}", string id = Id)
    {
        foreach (var (name, value) in JsonNode.Parse(more)!.AsObject())
        {
            subscription[name] = value?.DeepClone();
        }

        var request = JsonText.Read(Encoding.UTF8.GetBytes(subscription.ToJsonString()), input =>
            SubscriptionJson.Read(input, Part<OutboundGuard>())
        );
        return Part<SubscriptionChanges>().PutAsync(id, request, "tester");
    }

    /// <param name="work">Such as <c>replace a, service b</c>, done one after another in an hour each.</param>
    protected Plan PlanOf(string work, int revision = 1, int daysAgo = 0, string asset = Asset)
    {
        var actions = work.Split(", ", StringSplitOptions.RemoveEmptyEntries)
            .Select(each => each.Split(' ', 2))
            .ToList();
        return new Plan
        {
            Id = $"plan_{asset}_{daysAgo}_{revision}",
            Asset = asset,
            Mission = $"m{daysAgo}",
            MissionEndedAt = Ended.AddDays(-daysAgo),
            Revision = revision,
            Status = PlanStatus.Optimal,
            Crew = 1,
            Actions = actions.ConvertAll(each => new PlannedAction(each[1], each[0], 10, 1)),
            Schedule = [.. actions.Select((each, hour) => new ScheduledTask(each[1], 1, hour, hour + 1))],
        };
    }

    protected Alert AlertOf(AlertStatus status, int revision, int daysAgo = 0) =>
        new()
        {
            Id = $"alert_{daysAgo}",
            Asset = Asset,
            Component = "a",
            Cycle = 1,
            Time = Ended.AddDays(-daysAgo).AddMinutes(-5),
            Meter = 100,
            CycleReliability = 0.8,
            Threshold = 0.85,
            Recommend = Contracts.Problems.Recommendation.Service,
            Status = status,
            Revision = revision,
        };

    /// <summary>Numbers a plan event as the planner would.</summary>
    protected PlanEvent Numbered(PlanEvent news) =>
        news with
        {
            Sequence = sequences[news.Plan.Asset] = sequences.GetValueOrDefault(news.Plan.Asset) + 1,
            Components =
            [
                .. news
                    .Plan.Actions.Select(action => action.Component)
                    .Union(["a", "b", "c"])
                    .Select(id => new ComponentChoices(id, id != "c", Actions)),
            ],
        };

    protected Task ReceiveAsync(PublicEvent news) =>
        Store.WriteAsync(transaction =>
            Part<EventIntake>()
                .AcceptAsync(transaction, news is PlanEvent { Sequence: 0 } unnumbered ? Numbered(unnumbered) : news)
        );

    /// <summary>Receives the event, and makes every delivery that is due.</summary>
    protected async Task PassAsync(PublicEvent news)
    {
        await ReceiveAsync(news);
        await DeliverAsync();
    }

    protected Task PublishAsync(string work, int revision = 1, int daysAgo = 0, string asset = Asset) =>
        PassAsync(new PlanPublished(PlanOf(work, revision, daysAgo, asset)));

    protected async Task DeliverAsync(double afterSeconds = 0, string id = Id)
    {
        Clock.Advance(TimeSpan.FromSeconds(afterSeconds));
        for (var attempts = 0; await Part<DeliveryWorker>().DeliverNextAsync(id, Cancellation); attempts++)
        {
            Assert.True(attempts < 100, "Deliveries keep coming due while the clock stands still.");
        }
    }

    protected Task PollAsync(string id = Id)
    {
        Clock.Advance(TimeSpan.FromMinutes(1));
        return Part<Poller>().PollAsync(id, Cancellation);
    }

    /// <summary>Each delivery's id, status and last attempt, in the order of their creation.</summary>
    protected async Task<List<(string Id, string Status, string Detail)>> LogAsync() =>
        (
            await Store.QueryAsync<(string Id, string Status, string Attempts)>(
                "SELECT id, status, attempts FROM dispatch_deliveries ORDER BY rowid"
            )
        ).ConvertAll(row =>
            (row.Id, row.Status, Stored.Parse<List<DeliveryAttempt>>(row.Attempts).LastOrDefault()?.Detail ?? "")
        );

    protected async Task<List<Fact>> FactsAsync() =>
        [
            .. (await Store.QueryAsync<byte[]>("SELECT body FROM platform_messages ORDER BY created_at")).SelectMany(
                body => Stored.Parse<FactsReceived>(Encoding.UTF8.GetString(body)).Facts
            ),
        ];

    /// <summary>Gives published facts a queue, in which they stay.</summary>
    private sealed class FactSink : IService, IHandler<FactsReceived>
    {
        public string Role => "sink";

        public IReadOnlyList<QueueBinding> Bindings { get; } = [QueueBinding.Of<FactsReceived, FactSink>("facts")];

        public void AddTo(WebApplicationBuilder builder, ServerSettings settings) => throw new NotSupportedException();

        public void MapRoutes(IEndpointRouteBuilder api) => throw new NotSupportedException();

        public Task HandleAsync(IncomingMessage<FactsReceived> incoming, CancellationToken cancellation) =>
            throw new NotSupportedException();
    }
}
