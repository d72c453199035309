namespace SelMaint.EndToEnd.Tests.Cluster;

[Collection(ClusterMode.Name)]
public sealed class ReadinessTests(ClusterFixture fixture)
{
    private readonly ClusterInstallation cluster = fixture.Installation;
    private readonly Api api = fixture.Installation.Api;

    [Fact]
    public async Task A_queue_without_a_leader_is_named_and_once_it_is_deleted_its_messages_arrive()
    {
        const string Queue = "selmaint.cbm.condition";
        await using var outside = await OutsideConsumer.ConnectAsync(cluster.RabbitMq);
        using var cbm = cluster.ApiOf("cbm");
        var facts = await PumpStation.RegisterAsync(api);
        await api.SettleAsync();

        await cluster.ScriptAsync("rabbitmqctl", "eval", $"ra:stop_server(quorum_queues, {{'%2F_{Queue}', node()}}).");
        try
        {
            await api.PostFactsAsync(facts.Sensor(0, "c", 8), facts.Meter(1, 200));
            Assert.Equal($"RabbitMQ has no leader for {Queue}.", await CauseAsync(cbm, "queues"));
        }
        finally
        {
            await outside.Channel.QueueDeleteAsync(Queue, false, false, false, TestContext.Current.CancellationToken);
            await cbm.WhenReadyAsync();
        }

        await api.SettleAsync();
        Assert.NotEmpty(await api.ListAsync($"/v1/alerts?asset={facts.Asset}"));
        Assert.Empty(await api.ListAsync("/v1/parked-messages"));
    }

    // Filling a real disk takes privileges, so triggers give PostgreSQL's own error for new messages and new tables.
    [Fact]
    public async Task When_postgres_reports_a_full_disk_ingest_names_it_and_recovers_by_itself()
    {
        using var ingest = cluster.ApiOf("ingest");
        var facts = await PumpStation.RegisterAsync(api);
        await api.SettleAsync();
        const string Fails = "LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$";
        await cluster.SqlAsync(
            $"""
            CREATE FUNCTION no_row() RETURNS trigger {Fails};
            CREATE FUNCTION no_table() RETURNS event_trigger {Fails};
            CREATE TRIGGER no_row BEFORE INSERT ON platform_messages FOR EACH ROW EXECUTE FUNCTION no_row();
            CREATE EVENT TRIGGER no_table ON ddl_command_start WHEN TAG IN ('CREATE TABLE AS')
                EXECUTE FUNCTION no_table()
            """
        );
        try
        {
            var answer = await api.TryAsync(HttpMethod.Post, "/v1/facts", facts.Meter(1, 5));

            Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.Status);
            Assert.Contains("disk is full", answer.Text);
            Assert.Contains("disk is full", await CauseAsync(ingest, "disk"));
        }
        finally
        {
            await cluster.SqlAsync("DROP FUNCTION no_row, no_table CASCADE");
            await cluster.StartAsync();
        }

        await api.PostFactsAsync(facts.Meter(2, 6));
        await api.SettleAsync();
        Assert.Single(await api.ListAsync($"/v1/facts?asset={facts.Asset}"));
    }

    private static async Task<string?> CauseAsync(Api process, string check)
    {
        string? cause = null;
        await Eventually.TrueAsync($"readiness names a fault of the {check}", async () =>
        {
            var answer = await process.TryAsync(HttpMethod.Get, "/health/ready");
            cause = (string?)answer.Json["causes"]?[check];
            return cause is not null && answer.Status == HttpStatusCode.ServiceUnavailable;
        });
        return cause;
    }
}
