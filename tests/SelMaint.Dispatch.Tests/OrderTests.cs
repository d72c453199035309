using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Completions;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

/// <summary>What is ordered, and how revisions change it, in either system.</summary>
public abstract class OrderTests(Func<TimeProvider, WorkOrderSystem> start) : OrderRig(start)
{
    private const string WithAlerts = """{"events":["selmaint.plan.*","selmaint.alert.*"]}""";

    [Fact]
    public async Task A_plan_becomes_scheduled_tasks_under_the_mapped_ids()
    {
        Their.Equipment.AddRange(["ST-1", "P-101"]);
        await SubscribeAsync(
            """
            {"mapping":{"assets":{"station":"ST-1"},"components":{"station":{"a":"P-101"}},
            "actions":{"replace":"SWAP"}}}
            """
        );

        await PublishAsync("replace a, service b");

        Assert.Equal(
            [("SWAP a", "P-101", Ended), ("service b", "ST-1", Ended.AddHours(1))],
            Their.Cards.Select(card => (card.Work, card.Equipment, card.Start!.Value))
        );
        Assert.Equal("Created 2 tasks.", Assert.Single(await LogAsync()).Detail);
    }

    [Fact]
    public async Task A_task_that_is_for_later_missions_says_so()
    {
        await SubscribeAsync();
        var plan = PlanOf("replace a");

        await PassAsync(new PlanPublished(plan with { Actions = [plan.Actions[0] with { ForLater = new(1437) }] }));

        Assert.Contains("doing it now saves about 1,400 later.", Assert.Single(Their.Cards).Description);
    }

    [Fact]
    public async Task A_revision_updates_or_cancels_what_has_not_started_and_leaves_started_work_alone()
    {
        await SubscribeAsync();
        await PublishAsync("replace a, service b, repair c, service d");
        Their.Move("replace a", CardState.Started);
        Their.Move("service d", CardState.Started);

        await PublishAsync("repair c, service a, replace b", revision: 2);

        Assert.Equal(
            ["replace a Started", "service b Cancelled", "repair c Open", "service d Started", "replace b Open"],
            Cards
        );
        Assert.Equal(Ended, Their.Cards[2].Start);
        Assert.Equal(
            "service",
            Assert.Single(await TasksAsync(), task => task.Status == WorkStatus.Skipped).Job.Action
        );
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task Work_that_starts_at_the_moment_of_its_cancellation_is_left_alone()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        Their.BeforeNextChange(_ => Task.Run(() => Their.Move("replace a", CardState.Started), Cancellation));

        await PublishAsync("service a", revision: 2);
        await DeliverAsync(afterSeconds: 1);

        Assert.Equal(["replace a Started"], Cards);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task Work_that_we_cancelled_can_be_ordered_again_but_not_work_that_they_did()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        await PublishAsync("", revision: 2);
        await PublishAsync("replace a, service b", revision: 3);
        Their.Move("service b", CardState.Cancelled);

        await PublishAsync("replace a, service b, repair c", revision: 4);

        Assert.Equal(["replace a Cancelled", "replace a Open", "service b Cancelled", "repair c Open"], Cards);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task A_plan_with_no_actions_or_no_approval_yet_makes_no_call()
    {
        await SubscribeAsync();

        await PublishAsync("");
        await PassAsync(new PlanProposed(PlanOf("replace a", revision: 2)));

        Assert.Equal(0, Their.Requests);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task An_order_stands_while_a_revision_awaits_approval_and_goes_if_that_is_rejected()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");

        await PassAsync(new PlanProposed(PlanOf("service b", revision: 2)));
        Assert.Equal(["replace a Open"], Cards);

        await PassAsync(new PlanRejected(PlanOf("service b", revision: 2)));
        Assert.Equal(["replace a Cancelled"], Cards);
    }

    [Fact]
    public async Task An_infeasible_result_is_one_notice_and_no_order()
    {
        await SubscribeAsync();
        Their.LoseNextReply();

        await PassAsync(
            new PlanNotice(
                PlanOf("") with
                {
                    Status = PlanStatus.Infeasible,
                    Diagnosis = new([Limit.Budget], "The budget is too small."),
                }
            )
        );
        await DeliverAsync(afterSeconds: 600);

        Assert.Contains("The budget is too small.", Assert.Single(Their.Notices));
        Assert.Empty(Cards);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task Of_a_history_loaded_in_bulk_only_the_latest_break_is_ordered_whichever_comes_first()
    {
        await SubscribeAsync(WithAlerts);

        await PublishAsync("replace a", daysAgo: 300);
        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Open, 1, daysAgo: 250)));
        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Closed, 1, daysAgo: 280)));
        await DeliverAsync(afterSeconds: 59);
        await PassAsync(new AlertChanged(AlertOf(AlertStatus.Closed, 2, daysAgo: 250)));
        await PublishAsync("repair c", daysAgo: 100);
        await PublishAsync("service b", daysAgo: 200);
        await DeliverAsync(afterSeconds: 59);
        Assert.Equal(0, Their.Requests);

        await DeliverAsync(afterSeconds: 1);
        Assert.Equal(["repair c Open"], Cards);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task A_fresh_plan_does_not_wait_behind_history()
    {
        await SubscribeAsync();
        await PublishAsync("replace a", daysAgo: 9);

        await PublishAsync("service b");

        Assert.Equal(["service b Open"], Cards);
    }

    [Fact]
    public async Task The_next_break_calls_off_the_last_and_its_withdrawal_brings_that_back()
    {
        await SubscribeAsync("""{"historyDelaySeconds":0}""");
        await PublishAsync("replace a", daysAgo: 1);

        await PublishAsync("service b");
        await PassAsync(new PlanWithdrawn(PlanOf("service b")));

        Assert.Equal(["replace a Cancelled", "service b Cancelled", "replace a Open"], Cards);
    }

    [Fact]
    public async Task An_alert_is_ordered_only_on_request_and_gives_way_to_a_plan_for_its_component()
    {
        await SubscribeAsync();
        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Open, 1)));
        Assert.Empty(await LogAsync());

        await SubscribeAsync(WithAlerts);
        await PassAsync(new AlertChanged(AlertOf(AlertStatus.Open, 2)));
        Assert.Equal(["service a Open"], Cards);

        await PublishAsync("replace a");
        Assert.Equal(["service a Cancelled", "replace a Open"], Cards);
    }

    [Fact]
    public async Task An_alert_that_an_upgrade_raised_is_not_ordered_then_or_when_it_is_acknowledged()
    {
        await SubscribeAsync(WithAlerts);

        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Open, 1)) { OrdersNothing = true });
        await DeliverAsync(afterSeconds: 3_600);
        Assert.Empty(Cards);

        await PassAsync(new AlertChanged(AlertOf(AlertStatus.Open, 2)) { OrdersNothing = true });
        await DeliverAsync(afterSeconds: 3_600);
        Assert.Empty(Cards);
    }

    [Fact]
    public async Task An_alert_is_ordered_as_its_own_action_and_the_crew_can_report_another_of_its_type()
    {
        await SubscribeAsync(WithAlerts);
        var alert = AlertOf(AlertStatus.Open, 1) with { Action = "reseal" };

        await PassAsync(new AlertRaised(alert) { Actions = ["reseal", "swap"] });
        Their.Move("reseal a", CardState.Done, instead: "Swap");
        await PollAsync();

        Assert.Equal(["swap a"], await DoneAsync());
    }

    [Fact]
    public async Task Work_that_the_fleet_has_as_a_fact_is_called_off_and_ordered_again_if_that_is_retracted()
    {
        await SubscribeAsync();
        await PublishAsync("replace a, service b");
        var work = new RecordedWork("a", Ended.AddMinutes(5), "replace", RecordedWorkStatus.Counted, "crew");

        await TellAsync(2, work);
        Assert.Equal(["replace a Cancelled", "service b Open"], Cards);

        await TellAsync(3, work with { Status = RecordedWorkStatus.Retracted });
        Assert.Equal(["replace a Cancelled", "service b Open", "replace a Open"], Cards);

        async Task TellAsync(long version, RecordedWork changed)
        {
            var message = new MaintenanceChanged(Asset, version, [changed]);
            await Store.WriteAsync(transaction => Part<WorkRecorder>().FollowAsync(transaction, message));
            await DeliverAsync();
        }
    }

    [Fact]
    public async Task Equipment_that_the_system_does_not_know_is_named_and_a_mapping_mends_it_at_once()
    {
        await SubscribeAsync();

        await PublishAsync("replace a", asset: "stranger");
        Assert.Contains("stranger", (await LogAsync())[0].Detail);

        await SubscribeAsync("""{"mapping":{"assets":{"stranger":"station"}}}""");
        await DeliverAsync();
        Assert.Equal(["replace a Open"], Cards);
    }

    [Fact]
    public async Task Users_text_stays_text_and_fits_its_fields()
    {
        var asset = $"\"] and x=\"% {new string('é', 150)}";
        var component = "<img src=x>&amp;' Action done: repair";
        Their.Equipment.Add(asset);
        await SubscribeAsync();

        await PublishAsync($"replace {component}", asset: asset);
        Assert.DoesNotContain("<img", Assert.Single(Their.Cards).Description);
        Their.Move($"replace {component}", CardState.Done, instead: null);
        await PollAsync();

        var fact = Assert.Single(await FactsAsync());
        Assert.Equal((asset, component, "replace"), (fact.Asset, fact.Component, fact.Action));
    }

    public sealed class Maximo() : OrderTests(clock => new MaximoStandIn(clock));

    public sealed class Odoo() : OrderTests(clock => new OdooStandIn(clock));

    public sealed class OdooWithStates()
        : OrderTests(clock => new OdooStandIn(clock) { Release = OdooRelease.WithStates });

    public sealed class OdooWithTeamStages()
        : OrderTests(clock => new OdooStandIn(clock) { Release = OdooRelease.WithTeamStages });
}
