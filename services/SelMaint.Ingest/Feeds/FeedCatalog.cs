using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds;

/// <summary>The feeds that are set up.</summary>
internal sealed class FeedCatalog(Store store, SecretBox box, TimeProvider clock)
{
    private const string Columns = """
        settings, state, state_version, held_until, version, updated_by,
        (SELECT COUNT(*) FROM ingest_unreadable WHERE feed = ingest_feeds.id) AS unreadable
        """;

    public Task<Page<Feed>> ListAsync(PageRequest page, string? only = null) =>
        new Listing("ingest_feeds", Columns, "id")
            .WhereEquals("id", only)
            .ReadAsync<FeedRow, Feed>(store, page, FeedOf);

    public async Task<Feed> GetAsync(string id) =>
        (await ListAsync(new PageRequest(1, null), id)).Items is [var feed]
            ? feed
            : throw RefusedException.NotFound("feed", id);

    /// <summary>The settings with their secrets, or null if there is no such feed.</summary>
    public async Task<FeedSettings?> OpenAsync(string id)
    {
        if (await FindAsync(id) is not { } stored)
        {
            return null;
        }

        var secrets = await OpenSecretsAsync(id, stored.Secrets);
        return secrets.AddTo(Stored.Parse<FeedSettings>(stored.Settings));
    }

    /// <returns>Whether the feed is new.</returns>
    public async Task<bool> PutAsync(string id, FeedSettings given, string caller)
    {
        var stored = await FindAsync(id);
        var previous = Stored.ParseOrNull<FeedSettings>(stored?.Settings);
        var lacksSecrets = FeedSecrets.In(new FeedSecrets("", "", "").AddTo(given)) != FeedSecrets.In(given);
        var kept =
            lacksSecrets && previous is not null && FeedSecrets.AudienceOf(previous) == FeedSecrets.AudienceOf(given)
                ? await OpenSecretsAsync(id, stored!.Secrets)
                : FeedSecrets.None;
        var complete = kept.AddTo(given).Completed(previous);
        var secrets =
            FeedSecrets.In(complete) == FeedSecrets.None
                ? null
                : await box.SealAsync(Stored.Json(FeedSecrets.In(complete)), Owner(id));
        await store.ExecuteAsync(
            """
            INSERT INTO ingest_feeds (id, version, settings, secrets, updated_by, state)
            VALUES (@id, @version, @settings, @secrets, @caller, '{}')
            ON CONFLICT (id) DO UPDATE
            SET version = excluded.version, settings = excluded.settings, secrets = excluded.secrets,
                updated_by = excluded.updated_by
            """,
            new
            {
                id,
                version = clock.GetUtcNow().UtcTicks,
                settings = Stored.Json(complete),
                secrets,
                caller,
            }
        );
        return previous is null;
    }

    public Task DeleteAsync(string id) =>
        store.WriteAsync(async transaction =>
        {
            // Deleting first waits for a reader's commit, whose unreadable messages the count then sees.
            if (await transaction.ExecuteAsync("DELETE FROM ingest_feeds WHERE id = @id", new { id }) == 0)
            {
                throw RefusedException.NotFound("feed", id);
            }

            var kept = await transaction.FirstOrDefaultAsync<long>(
                "SELECT COUNT(*) FROM ingest_unreadable WHERE feed = @id",
                new { id }
            );
            if (kept > 0)
            {
                throw new RefusedException(
                    StatusCodes.Status409Conflict,
                    $"The feed keeps unreadable messages ({kept:N0}), and they would be lost. "
                        + "Replay or delete them first."
                );
            }

            await transaction.ExecuteAsync("DELETE FROM ingest_arrivals WHERE feed = @id", new { id });
        });

    private static string Owner(string id) => $"feed {id}";

    private Feed FeedOf(FeedRow row)
    {
        var state = Stored.Parse<FeedState>(row.State);
        var hasReader = row.StateVersion == row.Version && row.HeldUntil > clock.GetUtcNow();
        return new Feed(
            row.Id,
            Stored.Parse<FeedSettings>(row.Settings),
            hasReader ? state : state with { Status = FeedStatus.Starting },
            row.Unreadable,
            Stored.Time(row.Version),
            row.UpdatedBy
        );
    }

    private Task<SettingsRow?> FindAsync(string id) =>
        store.FirstOrDefaultAsync<SettingsRow>("SELECT settings, secrets FROM ingest_feeds WHERE id = @id", new { id });

    private async Task<FeedSecrets> OpenSecretsAsync(string id, string? secrets) =>
        secrets is null ? FeedSecrets.None : Stored.Parse<FeedSecrets>(await box.OpenAsync(secrets, Owner(id)));

    /// <param name="Version">The time of the last change of settings, in ticks.</param>
    private sealed record FeedRow(
        string Id,
        string Settings,
        string State,
        long StateVersion,
        DateTimeOffset HeldUntil,
        long Version,
        string UpdatedBy,
        long Unreadable
    );

    private sealed record SettingsRow(string Settings, string? Secrets);
}
