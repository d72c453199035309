using SelMaint.Domain.Alerts;

namespace SelMaint.Domain.Tests.Alerts;

/// <summary>A new pump reaches its threshold of 0.85 at 900 · (−ln 0.85)^(1/2.4) = 422.1.</summary>
public sealed class AlertTests
{
    private static readonly ThresholdCrossing Crossing = new(1, At(1), 500, 0.8, 0.85, Recommendation.Service);

    [Fact]
    public async Task An_alert_is_raised_once_at_the_first_reading_past_the_threshold_and_closed_by_maintenance()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 422));
        Assert.Empty(fleet.Alerts);

        await fleet.SendAsync(Meter(2, 423), Meter(3, 430));
        await fleet.SendAsync(Meter(4, 440), Maintenance(5, "a", "service"));

        var alert = fleet.Alerts.First();
        Assert.Equal(4, fleet.Published.OfType<AlertRaised>().Count());
        Assert.Equal(
            ("a", At(2), 423, At(5), 2),
            (alert.Component, alert.Time, alert.Meter, alert.ClosedAt, alert.Revision)
        );
        Assert.Equal(Math.Exp(-Math.Pow(423 / 900.0, 2.4)), alert.CycleReliability, 1e-14);
        Assert.Equal([AlertStatus.Closed, AlertStatus.Open], fleet.Alerts.Take(2).Select(each => each.Status));
    }

    [Fact]
    public async Task History_in_bulk_gives_an_alert_for_each_cycle_and_recommends_replacing_from_the_policys_cycle()
    {
        var fleet = await Fleet.StartAsync();

        await fleet.SendAsync(
            Enumerable.Range(1, 5).SelectMany(i => new[] { Meter(i, 500 * i), Maintenance(i + 0.5, "a", "service") })
        );

        Assert.Equal(
            [(1, "service"), (2, "service"), (3, "service"), (4, "replace"), (5, "replace")],
            fleet.Alerts.Where(alert => alert.Component == "a").Select(alert => (alert.Cycle, alert.Action))
        );
    }

    [Fact]
    public async Task Corrected_facts_withdraw_an_alert_and_can_bring_the_same_one_back()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(2, 500));
        var raised = fleet.Alerts.First();

        await fleet.SendAsync(Failure(1, "a"));
        Assert.Equal(raised with { Status = AlertStatus.Withdrawn, Revision = 2 }, fleet.Alerts.First());

        await fleet.SendAsync(Retraction(Failure(1, "a")));
        Assert.Equal(raised with { Revision = 3 }, fleet.Alerts.First());
    }

    [Fact]
    public async Task A_changed_threshold_applies_to_the_whole_history()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 300), Meter(2, 500));

        await fleet.RedesignAsync(PumpDesign(pump: """{"policy":{"threshold":0.95}}"""));
        await fleet.SettleAsync();

        Assert.Equal(Enumerable.Repeat((300.0, 0.95), 4), fleet.Alerts.Select(alert => (alert.Meter, alert.Threshold)));
    }

    [Theory]
    [InlineData(null, "reseal", "overhaul:0.2:50 reseal:0.5:20 replace:new:90 repair:failed:1 wipe:1:2")]
    [InlineData(null, "service", "reseal:0.5:20 service:0.5:30")]
    [InlineData(null, "swap", "repair:failed:1 swap:new:90")]
    [InlineData(1, "swap", "reseal:0.5:20 swap:new:90 rebuild:new:95")]
    [InlineData(1, "reseal", "wipe:1:2 reseal:0.5:20")]
    [InlineData(null, "repair", "repair:failed:1")]
    public async Task An_alert_is_ordered_as_an_action_that_its_type_has_and_closing_the_task_records_it(
        int? cycles,
        string expected,
        string actions
    )
    {
        var policy = cycles is null ? "" : $",\"cycles\":{cycles}";
        var list = string.Join(',', actions.Split(' ').Select(ActionJson));
        var fleet = await Fleet.StartAsync(
            PumpDesign(pump: $$"""{"policy":{"threshold":0.85{{policy}}},"actions":[{{list}}]}""")
        );
        fleet.Dispatch.Policy = fleet.Dispatch.Policy with { OrdersAlerts = true };

        await fleet.SendAsync(Meter(1, 500));
        Assert.Contains($"{expected} a", fleet.Dispatch.OpenWork);
        Assert.Equal(actions.Split(' ').Length, fleet.Dispatch.Tasks[0].Choices.Count);

        await fleet.Dispatch.CloseTaskAsync(2, "a");
        await fleet.SettleAsync();
        Assert.Equal(expected, Assert.Single(fleet.CyclesOf("a")).Action);
        Assert.Equal(AlertStatus.Closed, fleet.Alerts.First().Status);

        static string ActionJson(string action)
        {
            var parts = action.Split(':');
            var effect = parts[1] switch
            {
                "new" => "\"renews\":true",
                "failed" => "\"on\":\"failed\"",
                var ageFactor => $"\"ageFactor\":{ageFactor}",
            };
            return $$"""{"id":"{{parts[0]}}",{{effect}},"cost":{{parts[2]}},"duration":1}""";
        }
    }

    [Fact]
    public async Task An_open_alerts_task_follows_a_design_that_renames_its_action()
    {
        var fleet = await Fleet.StartAsync();
        fleet.Dispatch.Policy = fleet.Dispatch.Policy with { OrdersAlerts = true };
        await fleet.SendAsync(Meter(1, 500));

        await fleet.RedesignAsync(
            PumpDesign(pump: """{"actions":[{"id":"swap","renews":true,"cost":1,"duration":1}]}""")
        );
        await fleet.SettleAsync();

        Assert.Equal(["swap a", "swap b", "swap c", "swap d"], fleet.Dispatch.OpenWork.Order());
    }

    [Fact]
    public void An_older_report_changes_nothing_even_if_the_newer_one_had_no_alert_to_withdraw()
    {
        var newer = Apply(null, version: 3, crossing: null);

        Assert.Equal(new AlertUpdate(new AlertRecord(3, null), null), newer);
        Assert.Null(Apply(newer!.Record, version: 2, Crossing));
    }

    [Fact]
    public void An_alert_that_was_stored_without_an_action_gains_it_in_silence()
    {
        var stored = Apply(null, version: 1, Crossing)!.Record;

        var update = Apply(stored, version: 2, Crossing with { Action = "reseal" })!;

        Assert.Null(update.Event);
        Assert.Equal(stored.Alert! with { Action = "reseal" }, update.Record.Alert);
    }

    private static AlertUpdate? Apply(AlertRecord? stored, long version, ThresholdCrossing? crossing)
    {
        var cycle = new CycleCondition("a", null, crossing, null);
        return AlertRules.Apply(stored, new ConditionChanged(AssetId, version, [cycle]), cycle);
    }
}
