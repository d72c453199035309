using System.Globalization;
using System.Text.RegularExpressions;

namespace SelMaint.EndToEnd.Tests.Cluster;

/// <summary>Sets up, through the database, the races that the fault run meets only by luck.</summary>
[Collection(ClusterMode.Name)]
public sealed class ConsistencyTests(ClusterFixture fixture)
{
    private readonly ClusterInstallation cluster = fixture.Installation;
    private readonly Api api = fixture.Installation.Api;

    [Fact]
    public async Task A_grain_that_another_writer_has_overtaken_commits_nothing_stale()
    {
        var facts = await PumpStation.RegisterAsync(api);
        await api.PostFactsAsync(facts.Meter(1, 10));
        await api.SettleAsync();
        await cluster.SqlAsync(
            $"""
            INSERT INTO fleet_facts (asset, time, number, kind, verdict, component, sent_by)
            SELECT asset, time, 2, 3, 0, 'a', 'rival' FROM fleet_facts WHERE asset = '{facts.Asset}';
            UPDATE fleet_assets SET version = version + 1, fact_count = 2 WHERE id = '{facts.Asset}'
            """
        );

        await api.PostFactsAsync(facts.Meter(2, 30));
        await api.SettleAsync();

        var ages = (await api.GetAsync($"/v1/assets/{facts.Asset}"))["components"]!
            .AsArray()
            .Select(component => (double)component!["age"]!);
        Assert.Equal([10, 30, 30, 30], ages);
    }

    [Fact]
    public async Task A_process_that_freezes_in_the_middle_of_a_copy_does_not_keep_its_assets_locked()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var facts = await PumpStation.RegisterAsync(api);
        await using var frozen = new Npgsql.NpgsqlConnection(
            $"{cluster.Postgres};Application Name=selmaint;Pooling=false;Gss Encryption Mode=Disable"
        );
        await frozen.OpenAsync(cancellation);
        await using var claim = new Npgsql.NpgsqlCommand(
            $"BEGIN; UPDATE fleet_assets SET version = version + 1 WHERE id = '{facts.Asset}'",
            frozen
        );
        await claim.ExecuteNonQueryAsync(cancellation);
        var copy = await frozen.BeginRawBinaryCopyAsync("COPY fleet_facts FROM STDIN (FORMAT BINARY)", cancellation);

        await api.PostFactsAsync(facts.Meter(1, 10));
        await api.SettleAsync();

        Assert.Equal(10, (double)(await api.GetAsync($"/v1/assets/{facts.Asset}"))["meter"]!);
        await Assert.ThrowsAnyAsync<Npgsql.NpgsqlException>(async () => await copy.DisposeAsync());
    }

    [Fact]
    public async Task A_report_that_a_newer_one_has_overtaken_changes_no_alert_and_no_plan()
    {
        var facts = await PumpStation.RegisterAsync(api);
        await api.PostFactsAsync(facts.Meter(1, 500), facts.MissionEnded(2, "m1"));
        await api.SettleAsync();
        var before = await Outcome.OfAsync(api, facts.Asset);

        await ReportNothingHappenedAsync(facts, assetVersion: 1);
        Assert.Equal(before, await Outcome.OfAsync(api, facts.Asset));

        await ReportNothingHappenedAsync(facts, assetVersion: 99);
        Assert.Single(await api.ListAsync($"/v1/alerts?asset={facts.Asset}&status=withdrawn"));
        Assert.Single(await api.ListAsync($"/v1/plans?asset={facts.Asset}&standing=withdrawn"));
    }

    [Fact]
    public async Task Assets_are_spread_evenly_over_the_silos()
    {
        const int Assets = 300;
        var design = (await PumpStation.RegisterAsync(api)).Asset;

        // Other tests' assets wake to be assessed after a silo's restart, and would be counted.
        await api.SettleAsync();
        await Eventually.TrueAsync("every asset is assessed", async () =>
            (int)(await api.GetAsync("/v1/risks/summary"))["outdated"]! == 0
        );
        var before = await ActivatedAsync();

        await Parallel.ForAsync(0, Assets, async (index, _) =>
            await api.PutAsync($"/v1/assets/{design}-{index}", new { design })
        );

        // Five standard deviations of a fair split.
        Assert.All((await ActivatedAsync()).Zip(before, (now, then) => now - then), gained =>
            Assert.InRange(gained, (Assets / 2) - 44, (Assets / 2) + 44)
        );
    }

    private Task<int[]> ActivatedAsync() =>
        Task.WhenAll(
            ClusterInstallation
                .Services.Where(name => name.StartsWith("fleet", StringComparison.Ordinal))
                .Select(async name =>
                {
                    using var silo = cluster.ApiOf(name);
                    var gauge = Regex.Match(
                        (await silo.InsistAsync(HttpMethod.Get, "/metrics")).Text,
                        @"^selmaint_assets_active\S* (\d+)",
                        RegexOptions.Multiline
                    );
                    return gauge.Success ? int.Parse(gauge.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
                })
        );

    private async Task ReportNothingHappenedAsync(Facts facts, int assetVersion)
    {
        await cluster.SqlAsync(
            $$"""
            INSERT INTO platform_messages (id, queue, type, created_at, weight, due_at, body) VALUES
            (gen_random_uuid(), 'selmaint.cbm.condition', 'selmaint.condition.changed.v1', 0, 1, 0,
             '{"asset":"{{facts.Asset}}","assetVersion":{{assetVersion}},"cycles":[{"component":"a"}]}'),
            (gen_random_uuid(), 'selmaint.planner.retractions', 'selmaint.mission.retracted.v1', 0, 1, 0,
             '{"asset":"{{facts.Asset}}","assetVersion":{{assetVersion}},"endedAt":"{{Facts.TimeAt(2)}}"}')
            """
        );
        await api.SettleAsync();
    }
}
