using SelMaint.Domain.Assets;

namespace SelMaint.Domain.Tests.Assets;

public sealed class FactRuleTests
{
    public static TheoryData<int> EveryKind => [.. Enumerable.Range(0, OneOfEachKind.Length)];

    private static Fact[] OneOfEachKind =>
        [
            MeterReplaced(1, 2, 3),
            Meter(1, 2),
            Vibration(1, "a", 3) with
            {
                Meter = 2,
            },
            Vibration(1, "a", 3) with
            {
                Component = null,
            },
            Retired(1),
            Maintenance(1, "a", "replace") with
            {
                Serial = "P-7",
                State = new PartState(Age: 5),
            },
            Failure(1, "a"),
            Maintenance(1, "a", "service"),
            MissionEnds(1) with
            {
                Next = new NextMission { Budget = 5 },
            },
        ];

    [Theory]
    [MemberData(nameof(EveryKind))]
    public void A_fact_comes_back_from_its_own_type_as_it_was_sent(int kind)
    {
        var fact = OneOfEachKind[kind];

        Assert.Equal(fact, RecordedFact.Of(fact, "").ToContract(AssetId));
        Assert.Equal(Confirmation(fact), RecordedFact.Of(Confirmation(fact), "").ToContract(AssetId));
        Assert.Equal(Retraction(fact), RecordedFact.Of(Retraction(fact), "").ToContract(AssetId));
    }

    [Fact]
    public async Task A_late_failure_stops_the_ageing_from_its_own_time()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 10), Meter(3, 30));
        await fleet.SendAsync(Failure(2, "a"));

        Assert.Equal([10, 30, 30, 30], (await fleet.ViewAsync()).Components.Select(pump => pump.Age));
        Assert.Null((await fleet.PumpAsync("a")).UsageToThreshold);
    }

    [Theory]
    [InlineData(10, 12)]
    [InlineData(12, 10)]
    public async Task Of_two_facts_in_conflict_the_same_one_counts_until_it_is_retracted(double first, double second)
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, first));
        await fleet.SendAsync(Meter(1, second), Meter(1, first));

        Assert.Equal([Verdict.Counted, Verdict.Conflict], fleet.Verdicts);
        Assert.Equal(10, (await fleet.ViewAsync()).Meter);

        await fleet.SendAsync(Retraction(Meter(1, 10)));
        await fleet.SendAsync(Meter(1, 10));

        Assert.Equal([Verdict.Retracted, Verdict.Counted, Verdict.Counted], fleet.Verdicts);
        Assert.Equal(12, (await fleet.ViewAsync()).Meter);
    }

    [Fact]
    public async Task A_retraction_that_comes_first_waits_for_its_fact()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Retraction(Failure(1, "a")));
        Assert.Equal([Verdict.NothingToRetract], fleet.Verdicts);

        await fleet.SendAsync(Failure(1, "a"));

        Assert.True((await fleet.PumpAsync("a")).Working);
        Assert.Equal([Verdict.Retracted, Verdict.Counted], fleet.Verdicts);
    }

    [Fact]
    public async Task A_reading_that_goes_back_is_ignored_and_shown_until_the_meter_is_known_to_be_replaced()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(0, 90), Meter(1, 100), Meter(3, 7), Failure(4, "b") with { Meter = 9 });

        Assert.Equal([Verdict.Counted, Verdict.MeterWentBack, Verdict.MeterWentBack], fleet.Verdicts.Skip(1));
        Assert.False((await fleet.PumpAsync("b")).Working);
        Assert.Equal(100, (await fleet.PumpAsync("a")).Age);

        await fleet.SendAsync(MeterReplaced(2, first: 2, final: 104));

        Assert.All(fleet.Verdicts, verdict => Assert.Equal(Verdict.Counted, verdict));
        Assert.Equal((9, 111), ((await fleet.ViewAsync()).Meter, (await fleet.PumpAsync("a")).Age));
    }

    [Fact]
    public async Task Facts_wait_for_their_asset_their_component_and_their_action()
    {
        var fleet = new Fleet();
        await fleet.SendAsync(Meter(1, 50), Failure(2, "e"), Maintenance(3, "a", "polish"));
        Assert.All(fleet.Verdicts, verdict => Assert.Equal(Verdict.UnknownAsset, verdict));

        await fleet.RegisterAsync(PumpDesign());
        Assert.Equal([Verdict.Counted, Verdict.UnknownComponent, Verdict.UnknownAction], fleet.Verdicts);

        await fleet.RedesignAsync(
            PumpDesign(
                """
                {"components":[{"id":"a","type":"pump"},{"id":"e","type":"pump"}],"structure":{"series":["a","e"]}}
                """,
                """{"actions":[{"id":"polish","cost":1,"duration":1,"ageFactor":0.5}]}"""
            )
        );

        Assert.All(fleet.Verdicts, verdict => Assert.Equal(Verdict.Counted, verdict));
        Assert.Equal((false, 25), ((await fleet.PumpAsync("e")).Working, (await fleet.PumpAsync("a")).Age));
    }

    [Fact]
    public async Task An_asset_starts_from_its_own_meter_and_states_and_they_can_be_corrected()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 1_010));

        await fleet.RegisterAsync(PumpDesign(), new Registration("pumps", 1_000, [new("b", 200, HazardFactor: 2)]));

        var b = await fleet.PumpAsync("b");
        var hazardAtStart = Math.Pow(200 / 900.0, 2.4);
        Assert.Equal((10, 210), ((await fleet.PumpAsync("a")).Age, b.Age));
        Assert.Equal(Math.Exp(-2 * (Math.Pow(210 / 900.0, 2.4) - hazardAtStart)), b.CycleReliability, 1e-12);
        Assert.Equal(
            (900 * Math.Pow((-Math.Log(0.85) / 2) + hazardAtStart, 1 / 2.4)) - 210,
            b.UsageToThreshold!.Value,
            1e-8
        );
    }

    [Fact]
    public async Task A_components_history_shows_what_each_action_did()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 100), Maintenance(1, "a", "service"), Meter(2, 150), Failure(2, "a"));
        await fleet.SendAsync(Meter(3, 170), Maintenance(3, "a", "service"));

        Assert.Equal(
            [(1, 100, false, 100, 10, 1), (2, 50, true, 60, 20, 1.08)],
            fleet
                .CyclesOf("a")
                .Select(end => (end.Cycle, end.Usage, end.Failed, end.AgeBefore, end.AgeAfter, end.HazardFactorBefore))
        );
    }

    [Fact]
    public async Task After_a_seal_older_facts_are_too_late_and_the_start_is_fixed_but_not_the_allowed_actions()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Enumerable.Range(1, 700).Select(hour => Meter(hour, hour / 10.0)));
        await fleet.SealAsync(700);

        await fleet.SendAsync(Failure(2.5, "a"));
        var otherStart = await fleet.RegisterAsync(PumpDesign(), new Registration("pumps", 5));
        var otherAllow = await fleet.RegisterAsync(PumpDesign(), new("pumps", 0, [new("a", Allow: ["none"])]));

        Assert.Equal([Verdict.TooLate], fleet.Verdicts.Where(verdict => verdict != Verdict.Counted));
        Assert.Equal((RegistrationOutcome.StartIsSealed, RegistrationOutcome.Saved), (otherStart, otherAllow));
        Assert.Equal(70, (await fleet.PumpAsync("a")).Age);
    }

    [Fact]
    public async Task A_writer_that_another_has_overtaken_commits_nothing()
    {
        var fleet = await Fleet.StartAsync();
        var stale = new AssetLedger(fleet.Store.Record, fleet.Store, new ComponentHost(), new());
        await stale.FollowAsync(fleet.Design, fleet.Clock);
        await fleet.SendAsync(Meter(1, 10));

        await Assert.ThrowsAsync<AssetMovedException>(() => stale.AddAsync([RecordedFact.Of(Meter(2, 20), "")]));

        Assert.Single(fleet.Store.Facts);
    }

    [Fact]
    public async Task An_asset_from_an_earlier_release_tells_of_its_old_work_once_and_of_nothing_else()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 600), MissionEnds(2), Maintenance(3, "a", "service"));
        fleet.Store.Record = fleet.Store.Record with { RulesVersion = 1 };
        fleet.Published.Clear();

        await fleet.RestartAsync();
        await fleet.RestartAsync();

        var told = Assert.IsType<MaintenanceChanged>(Assert.Single(fleet.Published));
        Assert.True(told.IsRestatement);
        Assert.Equal([new RecordedWork("a", At(3), "service", RecordedWorkStatus.Counted, "tester")], told.Work);
    }
}
