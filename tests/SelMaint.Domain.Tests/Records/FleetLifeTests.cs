using SelMaint.Contracts.Input;
using SelMaint.Domain.Alerts;

namespace SelMaint.Domain.Tests.Records;

public sealed class FleetLifeTests
{
    [Fact]
    public async Task A_retired_asset_stops_ageing_closes_its_alerts_and_wants_no_work_until_that_is_retracted()
    {
        var fleet = await Fleet.StartAsync(PumpDesign("""{"minReliability":0.99}"""));
        await fleet.SendAsync(Meter(1, 600), MissionEnds(1));
        var work = fleet.Dispatch.OpenWork.ToList();

        await fleet.SendAsync(Retired(2));
        await fleet.SendAsync(Meter(3, 601), Failure(3, "a"));

        Assert.Equal((600, At(2)), ((await fleet.PumpAsync("a")).Age, (await fleet.ViewAsync()).RetiredAt));
        Assert.Equal(
            [(AlertStatus.Closed, At(2))],
            fleet.Alerts.Select(each => (each.Status, each.ClosedAt!.Value)).Distinct()
        );
        Assert.Equal([Verdict.AfterRetirement, Verdict.AfterRetirement], fleet.Verdicts.TakeLast(2));
        Assert.Empty(fleet.Dispatch.OpenWork);

        await fleet.SendAsync(Retraction(Retired(2)));

        Assert.NotEmpty(work);
        Assert.Equal(work, fleet.Dispatch.OpenWork);
        Assert.All(fleet.Alerts, alert => Assert.Equal(AlertStatus.Open, alert.Status));
    }

    [Fact]
    public async Task The_calendar_does_nothing_more_to_a_retired_asset()
    {
        var design = PumpDesign("""{"usage":{"unit":"h","source":"calendar"},"breakEveryDays":10}""");
        var fleet = await Fleet.StartAsync(design, Since(0), hour: 100);
        await fleet.SendAsync(Retired(100));

        await fleet.WaitUntilAsync(9_000);

        Assert.Equal(100, (await fleet.PumpAsync("a")).Age);
        Assert.Empty(fleet.Published.OfType<PublicEvent>());
    }

    [Fact]
    public async Task Removing_an_asset_withdraws_all_without_ordering_an_old_plan_and_registering_it_brings_all_back()
    {
        var fleet = await Fleet.StartAsync(PumpDesign("""{"minReliability":0.99}"""));
        await fleet.SendAsync(Meter(1, 600), MissionEnds(1), Meter(2, 610), MissionEnds(2), MissionEnds(3));
        var before = await fleet.OutcomeAsync();
        var tasks = fleet.Dispatch.Tasks.Count;
        Assert.NotEmpty(fleet.Dispatch.OpenWork);

        await fleet.RemoveAsync();

        Assert.All(fleet.Alerts, alert => Assert.Equal(AlertStatus.Withdrawn, alert.Status));
        Assert.All(fleet.Planner.All, plan => Assert.Equal(PlanStanding.Withdrawn, plan.Standing));
        Assert.Equal((tasks, 0), (fleet.Dispatch.Tasks.Count, fleet.Dispatch.OpenWork.Count()));

        await fleet.RegisterAsync(fleet.Design.Definition);
        Assert.Equal(before, await fleet.OutcomeAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_retracted_fact_does_not_wait_for_a_registration(bool isRetractedFirst)
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 5), Retraction(Meter(1, 5)), Meter(2, 6));
        await fleet.RemoveAsync();

        await fleet.SendAsync(isRetractedFirst ? Retraction(Meter(3, 7)) : Meter(3, 7));
        await fleet.SendAsync(isRetractedFirst ? Meter(3, 7) : Retraction(Meter(3, 7)));

        Assert.Equal(
            [Verdict.Counted, Verdict.Counted, Verdict.UnknownAsset, Verdict.Retracted, Verdict.Retracted],
            fleet.Verdicts.Order()
        );
        await fleet.RegisterAsync(fleet.Design.Definition);
        Assert.Equal(6, (await fleet.ViewAsync()).Meter);
    }

    [Fact]
    public async Task An_asset_whose_samples_are_dropped_cannot_be_removed()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Enumerable.Range(1, 700).Select(hour => Meter(hour, 1)));
        await fleet.SealAsync(700);

        var refusal = await Assert.ThrowsAsync<ConflictException>(fleet.RemoveAsync);

        Assert.EndsWith("Retire it instead.", refusal.Message);
    }

    [Fact]
    public async Task An_acknowledgement_is_kept_through_corrections_is_not_doubled_and_orders_nothing()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 600));
        var word = new Acknowledgement("ops", At(2), "Spare on order");

        var changed = AlertRules.Acknowledge(fleet.Alerts.First(), word)!;
        var cycle = new CycleCondition("a", null, null, null);
        var corrected = AlertRules.Apply(new(1, changed.Alert), new ConditionChanged(AssetId, 9, [cycle]), cycle);

        Assert.Equal(
            (AlertStatus.Open, 2, true),
            (changed.Alert.Status, changed.Alert.Revision, changed.OrdersNothing)
        );
        Assert.Null(AlertRules.Acknowledge(changed.Alert, word with { At = At(3) }));
        Assert.Equal([word], corrected!.Record.Alert!.Acknowledgements!);
    }

    [Fact]
    public async Task A_plan_for_a_coming_date_rests_on_the_recent_rate_of_use_or_on_one_that_is_given()
    {
        var fleet = await Fleet.StartAsync(hour: 100 * 24);
        await fleet.SendAsync(Meter(24, 5), Meter(60 * 24, 100), Meter(100 * 24, 300));
        var times = await fleet.OtherTimesAsync();

        var (recent, rate) = await times.ProjectAsync(new PlanRequest(At(120 * 24)));
        var (given, _) = await times.ProjectAsync(
            new PlanRequest(At(120 * 24), 1) { Next = new NextMission { Budget = 9 } }
        );
        var (now, none) = await times.ProjectAsync(new PlanRequest());

        Assert.Equal((5, 400), (rate, recent.Problem.Components[0].State.Age));
        Assert.Equal((320, 9), (given.Meter, given.Problem.Budget));
        Assert.Equal((300, null), (now.Meter, none));
        Assert.Empty(fleet.Planner.All);
    }

    [Fact]
    public async Task What_a_meter_will_show_is_not_guessed()
    {
        var fleet = await Fleet.StartAsync(hour: 10);
        await fleet.SendAsync(Meter(1, 5));
        var times = await fleet.OtherTimesAsync();

        var plan = await Assert.ThrowsAsync<InputException>(() => times.ProjectAsync(new PlanRequest(At(50))));
        var state = await Assert.ThrowsAsync<InputException>(() => times.ViewAtAsync(At(50)));

        Assert.StartsWith("$.usagePerDay: is needed", plan.Message);
        Assert.StartsWith("at: is in the future", state.Message);
    }

    [Theory]
    [InlineData("{}", 10)]
    [InlineData("""{"usage":{"unit":"km"}}""", 20)]
    public async Task A_past_state_knows_which_readings_turned_out_to_count(string changes, double meter)
    {
        var fleet = await Fleet.StartAsync(PumpDesign(changes));
        await fleet.SendAsync(Meter(1, 10), Meter(2, 900), Meter(5, 50), Meter(6, 60), Failure(6, "a"));
        var times = await fleet.OtherTimesAsync();

        var view = await times.ViewAtAsync(At(2));

        Assert.Equal((meter, true), (view.Meter, view.Components[0].Working));
    }

    [Fact]
    public void A_waiting_fact_names_the_id_that_differs_only_in_case_or_spacing()
    {
        var design = new Designs.Design("pumps", 1, PumpDesign());

        Assert.Contains(
            "\"Harbour Tug\"",
            DetailOf(Meter(1, 1) with { Asset = "harbour\u00a0tug" }, Verdict.UnknownAsset)
        );
        Assert.Contains("\"a\"", DetailOf(Failure(1, "A"), Verdict.UnknownComponent));
        Assert.Contains("\"service\"", DetailOf(Maintenance(1, "a", "Ser vice"), Verdict.UnknownAction));
        Assert.Equal("Waits.", DetailOf(Failure(1, "e"), Verdict.UnknownComponent));

        string? DetailOf(Fact fact, Verdict reason) =>
            LooseId.WithNearMatch(new(fact, FactStatus.Waiting, reason, "Waits.", ""), ["Harbour Tug"], design).Detail;
    }
}
