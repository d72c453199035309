using SelMaint.Domain.Assets;

namespace SelMaint.Domain.Tests.Assets;

/// <summary>What late facts cost. That they give the right results is held by <see cref="AnyOrderTests"/>.</summary>
public sealed class LateFactTests
{
    private static readonly ReplayLimits Deferring = new() { FactsReplayedAtOnce = 600 };

    [Fact]
    public async Task Samples_that_nothing_weighs_replay_nothing_and_are_judged_as_in_order()
    {
        Fact[] inert =
        [
            Noise(1, 5),
            Noise(1, 6),
            Noise(2, 5),
            Retraction(Noise(2, 5)),
            Noise(1, 4),
            Vibration(3, "z", 1),
        ];
        var late = await Fleet.StartAsync();
        await late.SendAsync(Readings(1, 2_000));
        var calls = late.Host.Calls;

        foreach (var (index, fact) in inert.Index())
        {
            await late.SendAsync(fact, Meter(2_001 + index, 20.5));
        }

        Assert.Equal(calls, late.Host.Calls);
        Assert.InRange(late.Store.FactsRead, 0, 20);
        var inOrder = await Fleet.StartAsync();
        await inOrder.SendAsync([
            .. inert,
            .. Readings(1, 2_000),
            .. inert.Select((_, index) => Meter(2_001 + index, 20.5)),
        ]);
        Assert.Equal(await inOrder.OutcomeAsync(), await late.OutcomeAsync());

        static Fact Noise(double hour, double value) => Vibration(hour, "a", value) with { Sensor = "noise" };
    }

    [Fact]
    public async Task A_gateway_that_stays_behind_has_the_store_read_once_and_checkpoints_go_on()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Readings(1, 3));
        await SendHoursAsync(4, 2);
        var read = fleet.Store.FactsRead;

        await SendHoursAsync(6, 600);

        Assert.Equal(read, fleet.Store.FactsRead);
        Assert.InRange(fleet.Store.Checkpoints.Count, 3, 4);

        async Task SendHoursAsync(int first, int count)
        {
            foreach (var hour in Enumerable.Range(first, count))
            {
                await fleet.SendAsync(Meter(hour, hour / 100.0), Vibration(hour, "a", 2.1));
                await fleet.SendAsync(Vibration(hour - 3, "b", 2.2));
            }
        }
    }

    [Fact]
    public async Task A_history_sent_newest_first_is_replayed_once_more_and_revises_its_plan_once()
    {
        var fleet = await Fleet.StartAsync(limits: Deferring);
        await fleet.SendAsync([.. Readings(5_001, 1_000), MissionEnds(6_000, "last")]);
        var history = Enumerable
            .Range(1, 5_000)
            .Select(hour => Vibration(hour, "a", 2.1) with { Meter = hour / 100.0 });

        foreach (var batch in history.Append(Maintenance(5_000, "b", "replace")).Chunk(250).Reverse())
        {
            fleet.Post(batch);
        }

        await fleet.SettleAsync();
        Assert.InRange(fleet.Store.FactsRead, 6_000, 6_100);
        Assert.Equal(2, fleet.Published.OfType<MissionEnded>().Count());
        Assert.Single(fleet.Published.OfType<MaintenanceChanged>());
        Assert.Equal(10, (await fleet.PumpAsync("b")).Age, 1e-9);
        Assert.All(fleet.Verdicts, verdict => Assert.Equal(Verdict.Counted, verdict));
    }

    [Fact]
    public async Task A_mission_that_ends_meanwhile_does_not_wait_for_the_history()
    {
        var fleet = await Fleet.StartAsync(limits: Deferring);
        await fleet.SendAsync(Readings(1, 1_000));
        var before = fleet.Clock;

        fleet.Post(Failure(1.5, "a"));
        await fleet.SendAsync(MissionEnds(1_000, "now"));

        Assert.Single(fleet.Published.OfType<ReplayDeferred>());
        Assert.Equal(before, fleet.Clock);
        Assert.False(Assert.Single(fleet.Published.OfType<MissionEnded>()).Problem.Components[0].State.Working);
    }

    private static IEnumerable<Fact> Readings(int first, int count) =>
        Enumerable.Range(first, count).Select(hour => Meter(hour, hour / 100.0));
}
