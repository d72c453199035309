using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;

namespace SelMaint.Dispatch.Tests;

/// <summary>Work that is closed in the other system becomes facts.</summary>
public abstract class CompletionTests(Func<TimeProvider, WorkOrderSystem> start) : OrderRig(start)
{
    [Fact]
    public async Task Finished_work_becomes_one_fact_at_the_time_that_it_was_finished()
    {
        await SubscribeAsync();
        await PublishAsync("replace a, service b");
        Clock.Advance(TimeSpan.FromHours(2));
        var finished = Clock.GetUtcNow();
        Their.Move("replace a", CardState.Done);
        Their.Move("service b", CardState.Started);

        await PollAsync();
        await PollAsync();
        await PublishAsync("service b, service a, repair c", revision: 2);

        Assert.Equal(
            [new Fact(Asset, finished, FactKind.Maintenance) { Component = "a", Action = "replace" }],
            await FactsAsync()
        );
        Assert.Equal(["replace a Done", "service b Started", "repair c Open"], Cards);
    }

    [Theory]
    [InlineData("service", "service a")]
    [InlineData("&nbsp;<b>Service</b>.<br>Seal was fine", "service a")]
    [InlineData("quick  fix", "repair a")]
    [InlineData("None", null)]
    public async Task Work_done_differently_is_recorded_as_done(string written, string? fact)
    {
        await SubscribeAsync("""{"mapping":{"actions":{"repair":"Quick fix"}}}""");
        await PublishAsync("replace a");

        Their.Move("replace a", CardState.Done, instead: written);
        await PollAsync();

        Assert.Equal(fact is null ? [] : [fact], await DoneAsync());
    }

    [Fact]
    public async Task An_action_that_cannot_be_read_is_not_guessed_and_counts_once_it_is_put_right()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");

        Their.Move("replace a", CardState.Done, instead: "servise");
        await PollAsync();
        Assert.Empty(await DoneAsync());
        Assert.Contains("did you mean \"service\"", Assert.Single(await TasksAsync()).Note);

        Their.Move("replace a", CardState.Done, instead: "service");
        await PollAsync();
        Assert.Equal(["service a"], await DoneAsync());
    }

    [Fact]
    public async Task Work_is_never_dated_at_or_before_the_end_of_its_mission()
    {
        await SubscribeAsync();
        var ended = Clock.GetUtcNow().AddHours(3);
        await PassAsync(new PlanPublished(PlanOf("replace a") with { MissionEndedAt = ended }));

        Their.Move("replace a", CardState.Done);
        await PollAsync();

        Assert.Equal(ended.AddSeconds(1), Assert.Single(await FactsAsync()).Time);
    }

    [Fact]
    public async Task Correcting_the_time_of_a_missions_end_does_not_order_finished_work_again()
    {
        await SubscribeAsync();
        await PublishAsync("replace a, service b");
        Their.Move("replace a", CardState.Done);

        await PassAsync(new PlanWithdrawn(PlanOf("replace a, service b")));
        await PassAsync(
            new PlanPublished(
                PlanOf("replace a, service b") with
                {
                    Id = "corrected",
                    MissionEndedAt = Ended.AddMinutes(5),
                }
            )
        );

        Assert.Equal(["replace a Done", "service b Cancelled", "service b Open"], Cards);
    }

    [Fact]
    public async Task A_cancelled_task_that_the_crew_does_anyway_counts()
    {
        await SubscribeAsync();
        await PublishAsync("replace a, service b");
        await PublishAsync("service b", revision: 2);

        Their.Move("replace a", CardState.Done);
        await PollAsync();

        Assert.Equal(["replace a"], await DoneAsync());
    }

    [Fact]
    public async Task Work_in_two_systems_counts_once_and_is_called_off_in_the_other()
    {
        await using var second = new OdooStandIn(Clock) { Equipment = { Asset } };
        await SubscribeAsync();
        await SubscribeAsync(second.Subscription(), id: "second");
        await PublishAsync("replace a, service b");
        await DeliverAsync(id: "second");
        Their.Move("replace a", CardState.Done);
        Their.Move("service b", CardState.Done);
        second.Move("service b", CardState.Done, instead: "replace");

        await PollAsync();
        await PollAsync("second");
        await DeliverAsync(id: "second");

        Assert.Equal(["replace a", "service b"], (await DoneAsync()).Order());
        Assert.Equal(["replace a Cancelled", "service b Done"], second.Cards.Select(card => card.ToString()));
        Assert.Contains("had already reported \"service\"", (await TasksAsync())[^1].Note);
    }

    public sealed class Maximo() : CompletionTests(clock => new MaximoStandIn(clock))
    {
        private List<JsonObject> Orders => ((MaximoStandIn)Their).Orders;

        [Fact]
        public async Task Completing_the_order_completes_its_tasks_and_later_work_gets_a_new_order()
        {
            await SubscribeAsync("""{"statuses":{"done":["FERTIG"]}}""");
            await PublishAsync("replace a, service b, service d");
            await PublishAsync("replace a, service b", revision: 2);
            Assert.Single(Orders)["status"] = "FERTIG";

            await PublishAsync("replace a, repair c", revision: 3);
            await PublishAsync("replace a", revision: 4);

            Assert.Equal(["replace a", "service b"], await DoneAsync());
            Assert.Equal(["FERTIG", "CAN"], Orders.Select(order => (string?)order["status"]));
        }
    }

    public sealed class OdooWithTeamStages()
        : CompletionTests(clock => new OdooStandIn(clock) { Release = OdooRelease.WithTeamStages });

    public sealed class Odoo() : CompletionTests(clock => new OdooStandIn(clock))
    {
        private OdooStandIn Server => (OdooStandIn)Their;

        [Fact]
        public async Task A_renamed_request_is_followed_and_a_scrapped_or_deleted_one_is_no_work_done()
        {
            await SubscribeAsync();
            await PublishAsync("replace a, service b, repair c");
            Assert.Equal(
                ["preventive", "preventive", "corrective"],
                Server.MaintenanceRequests.Select(request => (string?)request["maintenance_type"])
            );

            Their.Move("replace a", CardState.Done);
            Server.MaintenanceRequests[0]["name"] = "The noisy one";
            Server.MoveToStage(Server.MaintenanceRequests[1], "Scrap");
            Server.MaintenanceRequests.RemoveAt(2);
            await PollAsync();

            Assert.Equal(["replace a"], await DoneAsync());
            Assert.Equal(
                [WorkStatus.Done, WorkStatus.Cancelled, WorkStatus.Missing],
                (await TasksAsync()).Select(task => task.Status)
            );
        }

        [Fact]
        public async Task A_copy_that_a_person_made_is_left_alone()
        {
            await SubscribeAsync();
            await PublishAsync("replace a");
            var copy = Server.MaintenanceRequests[0].DeepClone().AsObject();
            copy["id"] = 2;
            copy["create_uid"] = new JsonArray(2, "Planner");
            Server.MaintenanceRequests.Add(copy);

            await PollAsync();

            Assert.Equal(["replace a Open", "replace a Open"], Cards);
        }
    }
}
