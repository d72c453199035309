using Microsoft.Data.Sqlite;

namespace SelMaint.EndToEnd.Tests.Upgrades;

[Collection(EmbeddedMode.Name)]
public sealed class EmbeddedUpgradeTests
{
    [Theory]
    [MemberData(nameof(StoredRelease.Versions), MemberType = typeof(StoredRelease))]
    public async Task A_released_SQLite_database_is_whole_and_goes_on_working(string version)
    {
        await using var release = await StoredRelease.OpenAsync(version);
        await using var server = new EmbeddedInstallation();
        await using (
            var database = new SqliteConnection(
                $"Data Source={Path.Combine(server.Folder, "selmaint.db")};Pooling=false"
            )
        )
        {
            database.Open();
            await using var load = new SqliteCommand(release.Read("sqlite.sql"), database);
            load.ExecuteNonQuery();
        }

        await release.StartAsync(server);

        await release.AssertAnswersAsBeforeAsync(server.Api);
        await release.AssertCarriesOnAsync(server.Api);
    }

    [Theory]
    [MemberData(nameof(StoredRelease.Versions), MemberType = typeof(StoredRelease))]
    public async Task A_released_backup_is_whole_under_the_wrong_secret_key_and_works_under_the_right_one(
        string version
    )
    {
        await using var release = await StoredRelease.OpenAsync(version);
        await using var server = new EmbeddedInstallation();
        await release.ImportIntoAsync(server);

        await release.StartAsync(server, secretKey: new string('x', 32));

        await release.AssertAnswersAsBeforeAsync(server.Api);
        foreach (var path in (string[])["/v1/deliveries?status=pending", "/v1/feeds/plant"])
        {
            await Eventually.TrueAsync($"{path} names the remedy", async () =>
                $"{await server.Api.GetAsync(path)}".Contains(
                    "Give it that key with --secret-key",
                    StringComparison.Ordinal
                )
            );
        }

        Assert.Equal(0, release.Receiver.Requests);
        Assert.Equal("discard", (string?)(await server.Api.GetAsync("/v1/feeds/plant"))["settings"]!["whenFull"]);

        await server.StopAsync();
        await release.StartAsync(server);
        await server.Api.InsistAsync(HttpMethod.Post, "/v1/subscriptions/ops/retry");

        await release.AssertCarriesOnAsync(server.Api);
    }
}
