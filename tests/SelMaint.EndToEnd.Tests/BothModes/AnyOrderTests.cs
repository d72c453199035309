namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class AnyOrderTests(ModeFixture fixture) : InBothModes(fixture)
{
    // Long enough to pass several checkpoints.
    private const int Hours = 350;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Any_order_batching_and_duplication_gives_the_same_state_standing_alerts_and_plans(int seed)
    {
        var random = new Random(seed);
        var inOrder = await DeliverAsync(seed, history => [
                [.. history],
            ]);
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
            Assert.Equal(inOrder, await DeliverAsync(seed, delivery));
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

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public async Task State_and_alerts_equal_those_of_a_plain_step_by_step_calculation(int seed)
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var history = PumpStation.History(facts, seed, Hours, withFaults: false);
        foreach (var batch in history.Chunk(97))
        {
            await Api.PostFactsAsync(batch);
        }

        await Api.SettleAsync();

        foreach (var id in (string[])["a", "b", "c", "d"])
        {
            var expected = new ReferencePump(id, history);
            var actual = await ComponentAsync(facts, id);
            Assert.Equal(expected.Age, (double)actual["age"]!, 1e-8);
            Assert.Equal(expected.HazardFactor, (double)actual["hazardFactor"]!, 1e-12);
            Assert.Equal(expected.ConditionFactor, (double)actual["conditionFactor"]!, 1e-12);
            Assert.Equal(expected.CycleReliability, (double)actual["cycleReliability"]!, 1e-10);
            Assert.Equal((expected.Cycle, expected.Working), ((int)actual["cycle"]!, (bool)actual["working"]!));
            Assert.NotEmpty(expected.AlertMeters);
            Assert.Equal(
                expected.AlertMeters,
                (await ListAsync("alerts", facts, $"&component={id}"))
                    .Where(alert => (string?)alert["status"] != "withdrawn")
                    .Select(alert => (double)alert["meter"]!)
                    .Reverse()
            );
        }
    }

    // The first value is just mild enough to be held back from its component; the second must reach it at once.
    [Theory]
    [InlineData(4.7)]
    [InlineData(12)]
    public async Task A_sample_between_readings_brings_its_alert_forward_to_the_very_reading(double vibration)
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var history = new List<JsonObject>();
        JsonObject[][] batches =
        [
            [facts.Meter(1, 10)],
            [facts.Sensor(2, "a", 2.2)],
            [facts.Sensor(3, "a", vibration)],
        ];
        foreach (
            var batch in batches.Concat(Enumerable.Range(4, 28).Select(hour => facts.Meter(hour, 8 * hour)).Chunk(4))
        )
        {
            history.AddRange(batch);
            await SendAsync(batch);
            Assert.Equal(
                new ReferencePump("a", history).AlertMeters,
                (await ListAsync("alerts", facts, "&component=a")).Select(alert => (double)alert["meter"]!)
            );
        }

        Assert.Single(new ReferencePump("a", history).AlertMeters);
    }

    // Each batch is stored before the next is sent, or the fleet would merge them and put them back in order.
    private async Task<string> DeliverAsync(int seed, Func<List<JsonObject>, IEnumerable<JsonObject[]>> batches)
    {
        var facts = await PumpStation.RegisterAsync(Api);
        foreach (var batch in batches(PumpStation.History(facts, seed, Hours, withFaults: true)))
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
