namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>One history through the real stores. The domain's tests try more.</summary>
public abstract class AnyOrderTests(ModeFixture fixture) : InBothModes(fixture)
{
    // Long enough to pass several checkpoints.
    private const int Hours = 350;
    private const int Seed = 1;

    [Fact]
    public async Task Any_order_batching_and_duplication_gives_the_same_state_standing_alerts_and_plans()
    {
        var random = new Random(Seed);
        var inOrder = await DeliverAsync(history => history.Chunk(history.Count));
        Func<List<JsonObject>, IEnumerable<JsonObject[]>>[] deliveries =
        [
            history => Split(history, 40),
            history => Split(history, 300).Reverse(),
            history =>
                Split([.. history.Concat(history.Where(_ => random.Next(3) == 0)).OrderBy(_ => random.Next())], 400),
            history =>
                Split([.. history.Index().OrderBy(each => each.Index + random.Next(12)).Select(each => each.Item)], 60),
        ];

        Assert.Contains("\"recommend\"", inOrder);
        Assert.Contains("\"optimal\"", inOrder);
        foreach (var delivery in deliveries)
        {
            Assert.Equal(inOrder, await DeliverAsync(delivery));
        }

        IEnumerable<JsonObject[]> Split(List<JsonObject> facts, int largest)
        {
            for (int start = 0, size; start < facts.Count; start += size)
            {
                size = Math.Min(random.Next(1, largest), facts.Count - start);
                yield return [.. facts.GetRange(start, size)];
            }
        }
    }

    [Fact]
    public async Task A_failure_from_long_ago_is_worked_in_apart_and_gives_what_it_would_have_in_order()
    {
        var late = await PumpStation.RegisterAsync(Api);
        var inOrder = await PumpStation.RegisterAsync(Api);
        await SendAsync([.. HistoryOf(late), .. HistoryOf(inOrder), inOrder.Failure(1.5, "a")]);

        await SendAsync(late.Failure(1.5, "a"));

        Assert.Equal(await Outcome.OfAsync(Api, inOrder.Asset), await Outcome.OfAsync(Api, late.Asset));
        Assert.False((bool)(await ComponentAsync(late, "a"))["working"]!);

        // More facts than are replayed at once.
        static IEnumerable<JsonObject> HistoryOf(Facts facts) =>
            Enumerable
                .Range(1, 5_100)
                .Select(hour => facts.Meter(hour, hour / 100.0))
                .Append(facts.MissionEnded(5_100, "m"));
    }

    // Each batch is stored before the next is sent, or the fleet would merge them and put them back in order.
    private async Task<string> DeliverAsync(Func<List<JsonObject>, IEnumerable<JsonObject[]>> batches)
    {
        var facts = await PumpStation.RegisterAsync(Api);
        foreach (var batch in batches(PumpStation.History(facts, Seed, Hours, withFaults: true)))
        {
            await Api.PostFactsAsync(batch);
            await Api.SettleAsync("selmaint.fleet.facts");
        }

        await Api.SettleAsync();
        return await Outcome.OfAsync(Api, facts.Asset);
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : AnyOrderTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : AnyOrderTests(fixture);
}
