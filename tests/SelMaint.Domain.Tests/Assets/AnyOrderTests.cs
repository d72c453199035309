using SelMaint.Domain.Assets;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Domain.Tests.Assets;

public sealed class AnyOrderTests
{
    // Long enough to pass several checkpoints.
    private const int Hours = 350;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    public static MatrixTheoryData<string, double, int> Fleets =>
        new(["none", "meter", "calendar"], [0.8, 0.05], [1, 2]);

    [Theory]
    [MemberData(nameof(Fleets))]
    public async Task Any_order_batching_duplication_and_restart_gives_the_same_state_alerts_and_plans(
        string usage,
        double readings,
        int seed
    )
    {
        var random = new Random(seed);
        var design = DesignWith(usage);
        var simulated = new SimulatedHistory(seed, withFaults: true) { Readings = readings, MoreActions = ["inspect"] };
        var history = simulated.Over(Hours);
        var repeats = history.Where(_ => random.Next(3) == 0);
        var jittered = history.Index().OrderBy(each => each.Index + random.Next(12)).Select(each => each.Item);
        IEnumerable<List<Fact>>[] deliveries =
        [
            Split(history, 12, random),
            Split(history, 300, random).Reverse(),
            Split([.. history.Concat(repeats).OrderBy(_ => random.Next())], 400, random),
            Split([.. jittered], 60, random),
            TwoGateways(history, random),
        ];

        var inOrder = await OutcomeOfAsync(design, [history], random);

        Assert.Contains("\"recommend\"", inOrder);
        Assert.Contains("\"conflict\"", inOrder);
        Assert.Contains("\"outOfRange\"", inOrder);
        Assert.Contains("\"optimal\"", inOrder);
        foreach (var delivery in deliveries)
        {
            Assert.Equal(inOrder, await OutcomeOfAsync(design, delivery, random, deferring: random.Next(2) == 0));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task State_and_alerts_equal_those_of_a_plain_step_by_step_calculation(int seed)
    {
        var fleet = await Fleet.StartAsync();
        var history = new SimulatedHistory(seed, withFaults: false).Over(Hours);
        foreach (var batch in history.Chunk(97))
        {
            await fleet.SendAsync(batch);
        }

        foreach (var id in Pumps)
        {
            var expected = new PlainPump(id, history);
            var actual = await fleet.PumpAsync(id);
            var alerts = fleet.Alerts.Where(alert => alert.Component == id && alert.Status != AlertStatus.Withdrawn);
            Assert.Equal(expected.Age, actual.Age, 1e-8);
            Assert.Equal(expected.HazardFactor, actual.HazardFactor, 1e-12);
            Assert.Equal(expected.ConditionFactor, actual.ConditionFactor, 1e-12);
            Assert.Equal(expected.CycleReliability, actual.CycleReliability, 1e-10);
            Assert.Equal((expected.Cycle, expected.Working), (actual.Cycle, actual.Working));
            Assert.Equal(expected.AlertMeters, alerts.Select(alert => alert.Meter));
        }

        Assert.NotEmpty(fleet.Alerts);
    }

    // The first value is just mild enough to wait in the buffer; the second must reach its component at once.
    [Theory]
    [InlineData(4.7)]
    [InlineData(12)]
    public async Task A_sample_between_readings_brings_its_alert_forward_to_the_very_reading(double vibration)
    {
        var fleet = await Fleet.StartAsync();
        List<Fact> history = [];
        Fact[] start = [Meter(1, 10), Vibration(2, "a", 2.2), Vibration(3, "a", vibration)];
        var readings = Enumerable.Range(4, 28).Select(hour => Meter(hour, 8 * hour));
        foreach (var batch in start.Chunk(1).Concat(readings.Chunk(4)))
        {
            history.AddRange(batch);
            await fleet.SendAsync(batch);
            Assert.Equal(new PlainPump("a", history).AlertMeters, fleet.Alerts.Select(alert => alert.Meter));
        }

        Assert.Single(fleet.Alerts);
    }

    [Fact]
    public async Task Facts_in_order_read_nothing_back_and_call_no_component_that_is_far_from_its_threshold()
    {
        var fleet = await Fleet.StartAsync();
        var calls = fleet.Host.Calls;

        for (var hour = 1; hour <= 50; hour++)
        {
            await fleet.SendAsync(Meter(hour, hour), Vibration(hour, "a", 2.1));
        }

        Assert.Equal((0, calls), (fleet.Store.FactsRead, fleet.Host.Calls));
        Assert.Equal(50, (await fleet.PumpAsync("a")).Age);
    }

    [Fact]
    public async Task A_late_fact_replays_from_the_nearest_checkpoint()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Enumerable.Range(1, 5_000).Select(hour => Meter(hour, hour / 100.0)));

        await fleet.SendAsync(Failure(4_990.5, "a"));

        Assert.InRange(fleet.Store.FactsRead, 1, 1_010);
        Assert.Equal(49.9, (await fleet.PumpAsync("a")).Age);
    }

    private static Problem DesignWith(string usage)
    {
        var changes = usage switch
        {
            "meter" => """{"usage":{"unit":"km","maxPerDay":480}}""",
            "calendar" => """{"usage":{"unit":"h","source":"calendar"},"mission":{"duration":10}}""",
            _ => "{}",
        };
        var design = PumpDesign(changes);
        var pump = design.Types["pump"];
        pump = pump with
        {
            Lifetime = usage == "calendar" ? new WeibullLifetime(2.4, 90) : pump.Lifetime,
            Actions = [.. pump.Actions, new("inspect", 5, 0.5) { Inspection = true }],
            Limits =
            [
                new("seal") { Usage = 900, ResetBy = ["inspect"] },
                new("lube") { Days = 9, ResetBy = ["inspect"] },
            ],
        };
        return design with { Types = new Dictionary<string, ComponentType> { ["pump"] = pump } };
    }

    private static IEnumerable<List<Fact>> Split(List<Fact> facts, int largest, Random random)
    {
        var start = 0;
        while (start < facts.Count)
        {
            var size = Math.Min(random.Next(1, largest), facts.Count - start);
            yield return facts.GetRange(start, size);
            start += size;
        }
    }

    // Each fact goes through one of two, and the second is a few batches behind.
    private static List<List<Fact>> TwoGateways(List<Fact> history, Random random)
    {
        var batches =
            from batch in history.Chunk(30).Index()
            from part in batch.Item.GroupBy(_ => random.Next(2))
            orderby batch.Index + (3.5 * part.Key)
            select part.ToList();
        return [.. batches];
    }

    /// <param name="deferring">Whether short replays are deferred too, and more facts come while they run.</param>
    private static async Task<string> OutcomeOfAsync(
        Problem design,
        IEnumerable<List<Fact>> batches,
        Random random,
        bool deferring = false
    )
    {
        var limits = new ReplayLimits { FactsReplayedAtOnce = deferring ? 300 : null };
        var fleet = await Fleet.StartAsync(design, Since(0), hour: 0, limits);
        foreach (var batch in batches)
        {
            // The clock runs ahead of the facts by a little, and never back.
            var latest = batch.Max(fact => Math.Min(Hours, (fact.Time - At(0)).TotalHours));
            await fleet.MoveClockAsync(Math.Max((fleet.Clock - At(0)).TotalHours, latest + random.Next(30)));
            fleet.Post(batch);
            for (var steps = deferring ? random.Next(12) : int.MaxValue; steps > 0 && !fleet.IsSettled; steps--)
            {
                await fleet.DeliverOneAsync(random);
            }

            if (random.Next(8) == 0)
            {
                fleet.Host.Lose();
            }
            else if (random.Next(8) == 0)
            {
                await fleet.RestartAsync();
            }
        }

        await fleet.SettleAsync(random);
        await fleet.WaitUntilAsync(Hours + 31);
        var plans = fleet
            .Planner.All.Where(plan => plan.Standing == PlanStanding.Current)
            .Select(plan => new
            {
                plan.Mission,
                plan.Status,
                plan.Reliability,
                plan.Actions,
            });
        return $"{await fleet.OutcomeAsync()}\n{Json(plans)}";
    }
}
