using System.Net;
using SelMaint.Platform;
using SelMaint.Testing;

namespace SelMaint.Ingest.Tests.Intake;

public sealed class FullDiskTests
{
    [Fact]
    public async Task A_full_disk_is_named_everywhere_and_is_recovered_from_with_every_accepted_fact()
    {
        await using var server = await IngestServer.RunAsync();
        var failures = 0;
        await server.Store.ExecuteAsync("CREATE TABLE test_applied (filling blob)");
        server.Work = async transaction =>
        {
            try
            {
                await transaction.ExecuteAsync("INSERT INTO test_applied VALUES (zeroblob(500000))");
            }
            catch (Exception)
            {
                Interlocked.Increment(ref failures);
                throw;
            }
        };

        // SQLite takes this limit for a full disk.
        var pages = await server.Store.FirstOrDefaultAsync<long>("PRAGMA page_count");
        await server.Store.ExecuteAsync($"PRAGMA max_page_count = {pages + 20}");
        var accepted = 0;
        Answer answer;
        while ((answer = await server.PostAsync(rows: 10)).Status == HttpStatusCode.Accepted)
        {
            Assert.InRange(accepted += 1_000, 0, 100_000);
        }

        server.FleetStarts.SetResult();
        await Eventually.TrueAsync("the fleet has failed too, and the log names the cause", () =>
            Task.FromResult(
                failures > 0
                    && server.Log.Any(line => line.StartsWith("The database's disk is full", StringComparison.Ordinal))
            )
        );
        var readiness = await server.Api.TryAsync(HttpMethod.Get, "/health/ready");

        Assert.NotEqual(0, accepted);
        Assert.All([answer, readiness, await server.PostAsync(rows: 1, sensors: 1)], each =>
        {
            Assert.Equal(HttpStatusCode.ServiceUnavailable, each.Status);
            Assert.Contains("disk is full", each.Text);
        });
        Assert.Equal(
            ("down", "up"),
            ((string?)readiness.Json["checks"]!["disk"], (string?)readiness.Json["checks"]!["database"])
        );

        await server.Store.ExecuteAsync("PRAGMA max_page_count = 1000000");
        await server.Api.WhenReadyAsync();
        (await server.PostAsync(rows: 10)).EnsureSuccess();
        await server.Api.SettleAsync();

        Assert.Equal(accepted + 1_000, server.Handled.Sum(message => message.Facts.Count));
        Assert.Empty(await server.Store.QueryAsync<string>("SELECT name FROM sqlite_schema WHERE name LIKE '%trial%'"));
    }

    [Fact]
    public async Task A_message_that_fails_for_want_of_space_does_not_use_up_its_attempts()
    {
        await using var server = await IngestServer.RunAsync();
        server.FleetStarts.SetResult();

        // Wrapped, so that it skips the half minute for which an outage is waited out in place.
        server.Work = _ =>
        {
            server.Work = _ => Task.CompletedTask;
            var cause = new UnavailableException("The database's disk is full, or takes no more writes.");
            throw new InvalidOperationException("On another silo", cause);
        };

        (await server.PostAsync(rows: 1)).EnsureSuccess();
        await server.Api.SettleAsync();

        Assert.Empty(await server.Api.ListAsync("/v1/parked-messages"));
        Assert.Single(server.Handled);
    }
}
