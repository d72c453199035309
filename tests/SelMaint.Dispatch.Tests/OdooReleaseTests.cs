using SelMaint.Contracts.Api;

namespace SelMaint.Dispatch.Tests;

/// <summary>What differs between Odoo's releases, companies and teams.</summary>
public sealed class OdooReleaseTests()
    : OrderRig(clock => new OdooStandIn(clock) { Release = OdooRelease.WithTeamStages })
{
    private OdooStandIn Server => (OdooStandIn)Their;

    private JsonObject Request => Server.MaintenanceRequests[0];

    [Theory]
    [InlineData(1, 2, 1, 2)]
    [InlineData(2, 5, 2, 5)]
    [InlineData(2, null, 2, 4)]
    [InlineData(3, null, 3, 3)]
    [InlineData(null, 3, 1, 3)]
    [InlineData(null, null, 1, 1)]
    public async Task A_request_goes_to_the_equipments_company_and_to_its_team_or_else_one_that_the_company_may_use(
        int? company,
        int? team,
        int requestsCompany,
        int requestsTeam
    )
    {
        Server.TeamCompanies.AddRange([1, null, 2, 2]);
        Server.Owners[Asset] = (company, team);
        await SubscribeAsync("""{"mapping":{"assets":{"station":1}}}""");

        await PublishAsync("replace a");

        Assert.Equal(requestsCompany, (int)Request["company_id"]![0]!);
        Assert.Equal(requestsTeam, (int)Request["maintenance_team_id"]![0]!);
    }

    [Fact]
    public async Task A_company_without_a_team_is_named_and_nothing_goes_to_another()
    {
        Server.Owners[Asset] = (2, null);
        await SubscribeAsync();

        await PublishAsync("replace a");

        Assert.Empty(Cards);
        Assert.Contains("nor its company has a maintenance team", Assert.Single(await LogAsync()).Detail);
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"mapping":{"assets":{"station":1}}}""")]
    public async Task A_key_that_cannot_see_the_equipment_is_told_which_right_it_needs(string mapping)
    {
        Server.IsEquipmentManager = false;
        await SubscribeAsync(mapping);

        await PublishAsync("replace a");

        Assert.Contains("Equipment Manager", Assert.Single(await LogAsync()).Detail);
    }

    [Fact]
    public async Task A_request_is_open_in_the_first_stage_of_its_own_team()
    {
        Server.TeamCompanies.Add(1);
        Server.Stages.Add(new OdooStage("Triage", 0, Teams: 2));
        Their.Equipment.Add("P-101");
        Server.Owners["P-101"] = (1, 2);
        await SubscribeAsync("""{"mapping":{"components":{"station":{"a":"P-101","b":"P-101"}}}}""");
        await PublishAsync("replace a, service b, repair c");
        Server.MoveToStage(Server.MaintenanceRequests[1], "New Request");

        await PublishAsync("", revision: 2);

        Assert.Equal(["replace a Cancelled", "service b Started", "repair c Cancelled"], Cards);
    }

    [Theory]
    [InlineData("New Request", "done", "{}", WorkStatus.Done)]
    [InlineData("New Request", "approved", "{}", WorkStatus.Open)]
    [InlineData("Repaired", "normal", "{}", WorkStatus.Started)]
    [InlineData("Repaired", "normal", """{"statuses":{"done":["Repaired"]}}""", WorkStatus.Done)]
    [InlineData("Repaired", "cancelled", """{"statuses":{"done":["Repaired"]}}""", WorkStatus.Cancelled)]
    [InlineData("Scrap", "done", "{}", WorkStatus.Cancelled)]
    public async Task The_state_closes_a_request_and_a_stage_does_so_only_if_it_is_named(
        string stage,
        string state,
        string statuses,
        WorkStatus expected
    )
    {
        await SubscribeAsync(statuses);
        await PublishAsync("replace a");
        Server.MoveToStage(Request, stage);
        Server.SetState(Request, state);

        await PollAsync();

        Assert.Equal(expected, Assert.Single(await TasksAsync()).Status);
    }

    [Fact]
    public async Task Work_that_is_closed_where_it_is_already_tomorrow_keeps_its_time()
    {
        await SubscribeAsync();
        await PublishAsync("replace a");
        var closedAt = Clock.GetUtcNow();
        Their.Move("replace a", CardState.Done);
        Request["close_date"] = "2026-03-02";

        await PollAsync();

        Assert.Equal(closedAt, Assert.Single(await FactsAsync()).Time);
    }

    [Fact]
    public async Task A_server_that_is_upgraded_under_open_requests_is_followed()
    {
        Server.Release = OdooRelease.WithDoneStages;
        await SubscribeAsync();
        await PublishAsync("replace a, service b");
        Server.Release = OdooRelease.WithTeamStages;
        Their.Move("replace a", CardState.Done);

        await PublishAsync("replace a, repair c", revision: 2);

        Assert.Equal(["replace a Done", "service b Cancelled", "repair c Open"], Cards);
        Assert.Equal(["replace a"], await DoneAsync());
    }

    [Fact]
    public async Task An_add_ons_own_state_is_left_alone_and_a_field_that_is_gone_is_not_sent()
    {
        var fields = OdooRelease.WithDoneStages.RequestFields.Append("state").Except(["priority"]);
        Server.Release = OdooRelease.WithDoneStages with { RequestFields = [.. fields] };
        await SubscribeAsync();
        await PublishAsync("replace a");

        await PublishAsync("", revision: 2);

        Assert.Equal((true, "normal"), ((bool)Request["archive"]!, (string?)Request["state"]));
    }

    [Fact]
    public async Task A_release_whose_closing_cannot_be_read_gets_no_requests()
    {
        Server.Release = OdooRelease.WithTeamStages with { States = ["normal", "finished", "cancelled"] };
        await SubscribeAsync();

        await PublishAsync("replace a");

        Assert.Empty(Cards);
        Assert.Contains("no state with the choices", Assert.Single(await LogAsync()).Detail);
    }
}
