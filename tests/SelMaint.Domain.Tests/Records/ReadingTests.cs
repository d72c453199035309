namespace SelMaint.Domain.Tests.Records;

public sealed class ReadingTests
{
    private const string InHours = """{"usage":{"unit":"h"}}""";

    [Theory]
    [InlineData("24 480 72 96", "480")]
    [InlineData("24 480 24 24", "480")]
    [InlineData("24 480 72", "")]
    [InlineData("24 480 96 72", "")]
    [InlineData("24 480 12 96", "")]
    [InlineData("24 480 72 480", "")]
    [InlineData("24 480 490 96 120", "")]
    [InlineData("24 1.7e308", "1.7E+308")]
    public async Task In_any_design_a_reading_is_set_aside_if_the_next_two_carry_on_below_it(string sent, string wrong)
    {
        var fleet = await Fleet.StartAsync();

        await SendDailyAsync(fleet, sent);

        Assert.Equal(wrong, Implausible(fleet));
    }

    [Theory]
    [InlineData("24 72", "")]
    [InlineData("24 72.1", "72.1")]
    [InlineData("24 480 490 96 120", "480 490")]
    [InlineData("12000 12024", "")]
    public async Task A_meter_of_hours_cannot_rise_by_more_than_its_days_and_one(string sent, string wrong)
    {
        var fleet = await Fleet.StartAsync(PumpDesign(InHours));

        await SendDailyAsync(fleet, sent);

        Assert.Equal(wrong, Implausible(fleet));
    }

    [Fact]
    public async Task A_typo_never_becomes_work_where_the_design_knows_its_pace_and_the_rest_of_its_fact_counts()
    {
        var fleet = await Fleet.StartAsync(PumpDesign(InHours), Since(0));

        await fleet.SendAsync(Failure(24, "a") with { Meter = 2_400 }, MissionEnds(25));

        Assert.Empty(fleet.Alerts);
        Assert.Equal(("", false), (WorkOf(fleet.Planner.Current), (await fleet.PumpAsync("a")).Working));
    }

    [Fact]
    public async Task Elsewhere_its_alerts_and_its_work_are_taken_back_by_the_second_true_reading()
    {
        var fleet = await Fleet.StartAsync(PumpDesign("""{"minReliability":0.99}"""));
        await fleet.SendAsync(Meter(1, 24), Meter(2, 480), Meter(3, 72), MissionEnds(3));
        Assert.NotEmpty(fleet.Dispatch.OpenWork);

        await fleet.SendAsync(Meter(4, 96));

        Assert.Empty(fleet.Dispatch.OpenWork);
        Assert.All(fleet.Alerts, alert => Assert.Equal(AlertStatus.Withdrawn, alert.Status));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_confirmed_reading_counts_whichever_comes_first(bool confirmedFirst)
    {
        var fleet = await Fleet.StartAsync(PumpDesign(InHours), Since(0));
        Fact[] both = [Meter(1, 480), Confirmation(Meter(1, 480))];

        await fleet.SendAsync(both[confirmedFirst ? 1 : 0]);
        Assert.Equal([confirmedFirst ? Verdict.NothingToConfirm : Verdict.Implausible], fleet.Verdicts);
        await fleet.SendAsync(both);

        Assert.Equal(480, (await fleet.ViewAsync()).Meter);
    }

    [Fact]
    public async Task Work_between_two_readings_takes_the_reading_of_its_time_once_the_design_states_its_usage()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(0, 0), Maintenance(89 * 24, "a", "replace"));
        await fleet.SendAsync(Meter(90 * 24, 2_000));
        var notice = Assert.Single((await fleet.ViewAsync()).Notices, each => each.Kind == NoticeKind.UncertainAge);
        Assert.Equal((2_000, "a"), ((await fleet.PumpAsync("a")).Age, notice.Component));

        await fleet.RedesignAsync(PumpDesign(InHours));

        Assert.Equal(2_000 / 90.0, (await fleet.PumpAsync("a")).Age, 1e-9);
        Assert.DoesNotContain((await fleet.ViewAsync()).Notices, each => each.Kind == NoticeKind.UncertainAge);
    }

    [Fact]
    public async Task Interpolation_passes_over_readings_that_do_not_count_and_ends_at_a_meters_last()
    {
        var fleet = await Fleet.StartAsync(PumpDesign(InHours));
        Fact[] facts = [Meter(0, 0), Failure(25, "a"), Meter(30, 9_000), MeterReplaced(100, 0, 40), Failure(150, "b")];

        foreach (var fact in facts.Append(Meter(200, 60)))
        {
            await fleet.SendAsync(fact);
        }

        Assert.Equal([10, 70, 100, 100], (await fleet.ViewAsync()).Components.Select(pump => pump.Age));
    }

    [Fact]
    public async Task A_reading_long_after_the_work_places_it_across_many_checkpoints_and_pages()
    {
        var fleet = await Fleet.StartAsync(PumpDesign(InHours));
        await fleet.SendAsync(Meter(0, 0), Maintenance(100, "a", "replace"));
        await fleet.SendAsync(Enumerable.Range(1, 1_900).Select(hour => Vibration(hour, "b", 2)));

        await fleet.SendAsync(Meter(2_000, 400));
        await fleet.RestartAsync();

        Assert.Equal(380, (await fleet.PumpAsync("a")).Age, 1e-9);
    }

    [Fact]
    public async Task An_asset_with_events_but_no_usage_says_so_until_it_has_run()
    {
        var fleet = await Fleet.StartAsync();
        Assert.Empty((await fleet.ViewAsync()).Notices);

        await fleet.SendAsync(Failure(1, "a"), Maintenance(1, "a", "replace"));
        Assert.Equal(NoticeKind.NoUsage, Assert.Single((await fleet.ViewAsync()).Notices).Kind);

        await fleet.SendAsync(Meter(2, 5));
        Assert.Empty((await fleet.ViewAsync()).Notices);
    }

    [Fact]
    public async Task Facts_from_before_the_starting_state_are_set_aside()
    {
        var fleet = await Fleet.StartAsync(registration: Since(10));

        await fleet.SendAsync(Failure(9, "a"), Failure(10, "b"));

        Assert.Equal([Verdict.BeforeStart, Verdict.Counted], fleet.Verdicts);
    }

    private static async Task SendDailyAsync(Fleet fleet, string readings)
    {
        foreach (var (day, reading) in readings.Split(' ').Index())
        {
            await fleet.SendAsync(Meter(24 * (day + 1), double.Parse(reading, null)));
        }
    }

    private static string Implausible(Fleet fleet) =>
        string.Join(
            ' ',
            fleet.Store.Facts.Where(each => each.Verdict == Verdict.Implausible).Select(each => each.Fact.Meter)
        );
}
