namespace SelMaint.Domain.Tests.Records;

public sealed class CalendarTests
{
    private const string ByCalendar = """{"usage":{"unit":"h","source":"calendar"}}""";

    // The hour at which a new pump is down to 0.85.
    private static readonly double Crossing = 900 * Math.Pow(-Math.Log(0.85), 1 / 2.4);

    [Fact]
    public async Task A_parked_asset_ages_and_raises_its_alert_at_the_very_instant_once_across_restarts()
    {
        var fleet = await StartAsync();
        var calls = fleet.Host.Calls;
        await fleet.WaitUntilAsync(Crossing - 0.001);
        Assert.Equal((0, calls, 1), (fleet.Alerts.Count(), fleet.Host.Calls, fleet.Store.Commits));

        await fleet.RestartAsync();
        await fleet.WaitUntilAsync(Crossing + 0.001);
        Assert.Equal(4, fleet.Alerts.Count());
        await fleet.RestartAsync();
        await fleet.WaitUntilAsync(5_000);

        Assert.Equal(5_000, (await fleet.PumpAsync("a")).Age);
        Assert.Equal(4, fleet.Published.OfType<PublicEvent>().Count());
        Assert.All(fleet.Alerts, alert => Assert.Equal(At(Crossing), alert.Time, TimeSpan.FromMilliseconds(1)));
        Assert.Null(fleet.Store.Record.Schedule!.WakeAt);
    }

    [Fact]
    public async Task Usage_in_days_is_the_days_since_the_start_and_readings_play_no_part()
    {
        var fleet = await Fleet.StartAsync(
            PumpDesign("""{"usage":{"unit":"days","source":"calendar"}}"""),
            Since(0),
            240
        );

        await fleet.SendAsync(Meter(24, 5_000), Maintenance(72, "a", "replace"), Failure(96, "b"));

        Assert.Equal([7, 4, 10, 10], (await fleet.ViewAsync()).Components.Select(pump => pump.Age));
    }

    [Fact]
    public async Task Work_reported_late_withdraws_an_alert_that_the_clock_raised_and_sets_the_next()
    {
        var fleet = await StartAsync();
        await fleet.WaitUntilAsync(500);

        await fleet.SendAsync(Maintenance(400, "a", "replace"));
        Assert.Equal(AlertStatus.Withdrawn, fleet.Alerts.Single(alert => alert.Component == "a").Status);

        await fleet.WaitUntilAsync(401 + Crossing);
        Assert.Equal(At(400 + Crossing), fleet.Alerts.Last().Time, TimeSpan.FromMilliseconds(1));
    }

    [Fact]
    public async Task A_sample_brings_the_crossing_forward_without_another_fact()
    {
        var fleet = await StartAsync();
        await fleet.SendAsync(Vibration(0, "a", 4));
        var expected = 900 * Math.Pow(-Math.Log(0.85) / Math.E, 1 / 2.4);

        await fleet.WaitUntilAsync(expected + 0.001);

        Assert.Equal(At(expected), Assert.Single(fleet.Alerts).Time, TimeSpan.FromMilliseconds(1));
    }

    [Fact]
    public async Task A_process_whose_clock_is_behind_withdraws_nothing()
    {
        var fleet = await StartAsync();
        await fleet.WaitUntilAsync(Crossing + 0.001);

        fleet.Clock = At(Crossing - 0.001);
        await fleet.RestartAsync();
        await fleet.SendAsync(Failure(1, "d"));

        Assert.Equal(3, fleet.Alerts.Count(alert => alert.Status == AlertStatus.Open));
    }

    [Fact]
    public async Task The_state_can_be_had_at_any_time_and_asking_changes_nothing()
    {
        var fleet = await StartAsync();
        await fleet.WaitUntilAsync(100);
        await fleet.SendAsync(Maintenance(50, "a", "replace"));
        var times = await fleet.OtherTimesAsync();

        var ages = await Task.WhenAll(((int[])[49, 50, 9_000]).Select(hour => times.ViewAtAsync(At(hour))));
        await fleet.SettleAsync();

        Assert.Equal([49, 0, 8_950], ages.Select(view => view.Components[0].Age));
        Assert.Empty(fleet.Alerts);
    }

    [Fact]
    public async Task Plant_with_no_missions_gets_a_break_every_so_many_days_and_after_an_outage_only_the_latest()
    {
        var fleet = await Fleet.StartAsync(PumpDesign("""{"breakEveryDays":10}"""), Since(0), hour: 500);

        foreach (var hour in (double[])[719.9, 720, 721, 960.5, 2_000])
        {
            await fleet.WaitUntilAsync(hour);
            await fleet.RestartAsync();
        }

        Assert.Equal([At(720), At(960), At(1_920)], fleet.Planner.All.Select(plan => plan.MissionEndedAt));
        Assert.Equal(10, fleet.Planner.ProblemOf(fleet.Planner.Current).Mission.Days);
    }

    private static Task<Fleet> StartAsync() => Fleet.StartAsync(PumpDesign(ByCalendar), Since(0), hour: 0);
}
