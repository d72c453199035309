using System.Net;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Contracts.Facts;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Platform.Http;
using SelMaint.Testing;

namespace SelMaint.Ingest.Tests.Intake;

public sealed class RoomTests
{
    private static readonly Fact Reading = new("pump", DateTimeOffset.UnixEpoch, FactKind.Meter) { Meter = 1 };

    [Fact]
    public async Task Senders_that_arrive_together_fill_the_backlog_to_its_limit_and_no_further()
    {
        await using var server = await IngestServer.RunAsync(maxBacklog: 3_500);

        var answers = await Task.WhenAll(Enumerable.Range(0, 24).Select(_ => server.PostAsync(rows: 10)));

        Assert.Equal(
            [(202, 3), (429, 21)],
            answers.CountBy(each => (int)each.Status).Select(each => (each.Key, each.Value)).Order()
        );
        Assert.Equal(HttpStatusCode.Accepted, (await server.PostAsync(rows: 5)).Status);
        Assert.Contains("3,500 facts are waiting", (await server.PostAsync(rows: 1, sensors: 1)).Text);
        Assert.Equal(3_500, await server.WaitingAsync());

        // A request is all or none, so one that is larger than the limit goes in once nothing else waits.
        server.FleetStarts.SetResult();
        await Eventually.TrueAsync("the backlog has gone", async () =>
            (await server.PostAsync(rows: 90)).Status == HttpStatusCode.Accepted
        );
        await server.Api.SettleAsync();
        Assert.Equal(12_500, server.Handled.Sum(message => message.Facts.Count));
    }

    [Fact]
    public async Task A_process_counts_what_the_others_have_just_added()
    {
        await using var server = await IngestServer.RunAsync(maxBacklog: 1_000);
        var first = NewIntake();
        var second = NewIntake();
        var facts = new WeighedFacts([.. Enumerable.Repeat(Reading, 600)], 600);

        await first.AcceptAsync(facts, "first");
        await Assert.ThrowsAsync<RefusedException>(() => second.AcceptAsync(facts, "second"));

        Assert.Equal(600, await server.WaitingAsync());
        Assert.Equal([500, 100], second.PartsOf(facts.Facts).Select(part => part.Facts.Count));

        FactIntake NewIntake() =>
            ActivatorUtilities.CreateInstance<FactIntake>(
                server.Parts,
                ActivatorUtilities.CreateInstance<BacklogRoom>(server.Parts)
            );
    }

    [Fact]
    public async Task Long_names_count_for_more_and_what_could_never_fit_the_heap_is_refused()
    {
        await using var server = await IngestServer.RunAsync();

        (await server.PostAsync(rows: 60, nameLength: 200)).EnsureSuccess();
        var tooLarge = await server.PostAsync(rows: 1_000, nameLength: 200);

        Assert.Equal(
            [2_000, 5_000, 5_000],
            await server.Store.QueryAsync<long>("SELECT weight FROM platform_messages ORDER BY weight")
        );
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, tooLarge.Status);
        Assert.Contains("more memory than the 24 MB", tooLarge.Text);
    }

    [Fact]
    public async Task Feeds_share_the_memory_for_what_they_have_received_and_each_keeps_a_little_of_its_own()
    {
        var shared = new MemoryBudget(capacity: 8 << 20);
        var message = new FeedMessage("topic", new byte[1 << 20], DateTimeOffset.UnixEpoch);
        using var flooded = new ReceiveBuffer<int>(shared);
        using var starved = new ReceiveBuffer<int>(shared);
        using var later = new ReceiveBuffer<int>(shared);

        Flood(flooded);
        Flood(starved);
        flooded.Dispose();
        Assert.Equal(6, await CountAsync(starved));
        Flood(later);

        Assert.Equal(11, await CountAsync(later));

        void Flood(ReceiveBuffer<int> buffer) => Enumerable.Range(0, 20).ToList().ForEach(n => buffer.Add(message, n));

        static async Task<int> CountAsync(ReceiveBuffer<int> buffer)
        {
            var count = 0;
            await Assert.ThrowsAsync<FeedException>(async () =>
            {
                while (true)
                {
                    count += (await buffer.TakeAsync(TestContext.Current.CancellationToken)).Count;
                }
            });
            return count;
        }
    }
}
