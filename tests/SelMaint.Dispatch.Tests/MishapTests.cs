using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Orders;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

/// <summary>Whatever goes wrong on the way, there is one order.</summary>
public abstract class MishapTests(Func<TimeProvider, WorkOrderSystem> start) : OrderRig(start)
{
    [Theory]
    [InlineData(1)]
    [InlineData(6 * 60)]
    public async Task A_retry_after_a_lost_reply_makes_no_second_order_however_late_it_comes(int seconds)
    {
        await SubscribeAsync();
        Their.LoseNextReply();

        await PublishAsync("replace a, service b");
        Assert.Equal("Pending", (await LogAsync())[0].Status);
        await DeliverAsync(seconds);

        Assert.Equal(["replace a Open", "service b Open"], Cards);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task A_request_that_is_still_at_work_is_waited_for_and_then_follows_the_next_revision()
    {
        await SubscribeAsync();
        var finish = Their.StallNextChange();
        await PublishAsync("replace a");
        await PublishAsync("service b", revision: 2);

        await DeliverAsync(afterSeconds: 60);
        Assert.Empty(Cards);
        await finish();
        await DeliverAsync(afterSeconds: 2);

        Assert.Equal(["replace a Cancelled", "service b Open"], Cards);
    }

    [Fact]
    public async Task A_request_that_never_arrived_is_repeated()
    {
        await SubscribeAsync();
        Their.StallNextChange();

        await PublishAsync("replace a");
        await DeliverAsync(Reconciler.Doubt.TotalSeconds);

        Assert.Equal(["replace a Open"], Cards);
    }

    [Theory]
    [InlineData(0, 409)]
    [InlineData(6, 400)]
    public async Task A_process_that_freezes_as_it_sends_and_wakes_after_another_took_over_leaves_one_open_order(
        int minutes,
        int maximoAnswer
    )
    {
        await SubscribeAsync();
        Their.BeforeNextChange(async _ =>
        {
            await DeliverAsync(Reconciler.Doubt.TotalSeconds);
            Clock.Advance(TimeSpan.FromMinutes(minutes));
        });

        await PublishAsync("replace a");
        await PollAsync();

        Assert.Equal(Their is OdooStandIn ? ["replace a Open", "replace a Cancelled"] : ["replace a Open"], Cards);
        Assert.True(Their is not MaximoStandIn maximo || maximo.Duplicates.Single() == maximoAnswer);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task A_backup_from_before_the_order_finds_it_again()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        await Store.ExecuteAsync("DELETE FROM dispatch_tasks");

        await Part<DeliveryQueue>().RetryAsync((await LogAsync())[0].Id);
        await DeliverAsync();

        Assert.Equal(["replace a Open"], Cards);
        Assert.Equal(WorkStatus.Open, Assert.Single(await TasksAsync()).Status);
    }

    [Fact]
    public async Task A_lost_reply_to_a_revision_changes_nothing_twice()
    {
        await SubscribeAsync();
        await PublishAsync("replace a, service b");
        Their.LoseNextReply();

        await PublishAsync("service b, repair c", revision: 2);
        await DeliverAsync(Reconciler.Doubt.TotalSeconds);

        Assert.Equal(["replace a Cancelled", "service b Open", "repair c Open"], Cards);
        Assert.Equal(Ended, Their.Cards[1].Start);
        await AssertAllDeliveredAsync();
    }

    [Fact]
    public async Task A_revision_that_overtakes_its_forerunner_on_the_bus_is_the_only_one_ordered()
    {
        await SubscribeAsync();
        var first = Numbered(new PlanPublished(PlanOf("replace a")));

        await PublishAsync("service b", revision: 2);
        await PassAsync(first);

        Assert.Equal(["service b Open"], Cards);
    }

    [Fact]
    public async Task Too_many_requests_pauses_deliveries_and_polls_for_as_long_as_asked()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        Their.Refusal = _ => new Reply(429);
        Their.RetryAfter = "300";
        await PublishAsync("replace a, service b", revision: 2);
        Their.Refusal = _ => null;
        var before = Their.Requests;

        await PollAsync();
        await DeliverAsync(afterSeconds: 239);
        Assert.Equal(before, Their.Requests);

        await DeliverAsync(afterSeconds: 1);
        Assert.Equal(["replace a Open", "service b Open"], Cards);
    }

    [Fact]
    public async Task An_expired_key_is_named_as_the_cause_but_never_shown_and_a_new_one_resumes_everything()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        var expired = Their.Key;
        Their.Key = "renewed";
        Their.Move("replace a", CardState.Done);

        await PublishAsync("replace a, service b", revision: 2);
        await PollAsync();
        string?[] errors =
        [
            (await LogAsync())[1].Detail,
            await Store.FirstOrDefaultAsync<string>("SELECT poll_error FROM dispatch_subscriptions"),
        ];
        Assert.All(errors, error => Assert.Contains("has expired: PUT the subscription", error));
        Assert.All(errors, error => Assert.DoesNotContain(expired, error));

        await SubscribeAsync();
        await DeliverAsync();
        Assert.Equal(["replace a Done", "service b Open"], Cards);
        Assert.Equal(["replace a"], await DoneAsync());
    }

    [Fact]
    public async Task An_answer_that_is_not_the_api_is_never_taken_for_an_empty_system()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        Their.Refusal = _ => new Reply(200, new JsonObject { ["login"] = "please" });

        await PollAsync();

        Assert.Equal(WorkStatus.Open, Assert.Single(await TasksAsync()).Status);
        Assert.Contains(
            "Check the subscription's url",
            await Store.FirstOrDefaultAsync<string>("SELECT poll_error FROM dispatch_subscriptions")
        );
    }

    public sealed class Maximo() : MishapTests(clock => new MaximoStandIn(clock));

    public sealed class Odoo() : MishapTests(clock => new OdooStandIn(clock));

    public sealed class OdooWithTeamStages()
        : MishapTests(clock => new OdooStandIn(clock) { Release = OdooRelease.WithTeamStages });
}
