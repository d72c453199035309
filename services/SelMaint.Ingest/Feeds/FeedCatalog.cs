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
        settings, state, state_version, held_until, version, updated_by, (SELECT COUNT(*) FROM ingest_unreadable WHERE feed = ingest_feeds.id)
        """;

    public Task<Page<Feed>> ListAsync(PageRequest page, string? only = null) =>
        new Listing("ingest_feeds", Columns, "id")
            .WhereEquals("id", only)
            .ReadAsync(store, page, row =>
            {
                var state = Stored.Parse<FeedState>(row.GetString(1));
                var version = row.GetInt64(4);
                var isAttended = row.GetInt64(2) == version && row.GetInt64(3) > clock.GetUtcNow().UtcTicks;
                return new Feed(
                    row.GetString(7),
                    Stored.Parse<FeedSettings>(row.GetString(0)),
                    isAttended ? state : state with { Status = FeedStatus.Starting },
                    row.GetInt64(6),
                    Stored.Time(version),
                    row.GetString(5)
                );
            });

    public async Task<Feed> GetAsync(string id) =>
        (await ListAsync(new PageRequest(1, null), id)).Items is [var feed]
            ? feed
            : throw RefusedException.NotFound("feed", id);

    /// <summary>The settings with their secrets, or null if there is no such feed.</summary>
    public async Task<FeedSettings?> OpenAsync(string id) =>
        await FindAsync(id) is ({ } settings, var secrets)
            ? (await OpenSecretsAsync(id, secrets)).AddTo(settings)
            : null;

    /// <returns>Whether the feed is new.</returns>
    public async Task<bool> PutAsync(string id, FeedSettings given, string caller)
    {
        var (previous, sealedBefore) = await FindAsync(id);
        var lacksSecrets = FeedSecrets.In(new FeedSecrets("", "", "").AddTo(given)) != FeedSecrets.In(given);
        var kept =
            lacksSecrets && previous is not null && FeedSecrets.AudienceOf(previous) == FeedSecrets.AudienceOf(given)
                ? await OpenSecretsAsync(id, sealedBefore)
                : FeedSecrets.None;
        var complete = kept.AddTo(given).Completed(previous);
        var secrets =
            FeedSecrets.In(complete) == FeedSecrets.None
                ? null
                : await box.SealAsync(Stored.Json(FeedSecrets.In(complete)), Owner(id));
        await store.ExecuteAsync(
            """
            INSERT INTO ingest_feeds (id, version, settings, secrets, updated_by, state) VALUES (@id, @version, @settings, @secrets, @caller, '{}')
            ON CONFLICT (id) DO UPDATE
            SET version = excluded.version, settings = excluded.settings, secrets = excluded.secrets, updated_by = excluded.updated_by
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

            if (
                await transaction.FirstOrDefaultAsync<long>(
                    "SELECT COUNT(*) FROM ingest_unreadable WHERE feed = @id",
                    new { id }
                )
                is > 0
                    and var kept
            )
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

    private async Task<(FeedSettings? Settings, string? Secrets)> FindAsync(string id) =>
        await store.QueryAsync<(string Settings, string? Secrets)>(
            "SELECT settings, secrets FROM ingest_feeds WHERE id = @id",
            new { id }
        )
            is [var row]
            ? (Stored.Parse<FeedSettings>(row.Settings), row.Secrets)
            : default;

    private async Task<FeedSecrets> OpenSecretsAsync(string id, string? secrets) =>
        secrets is null ? FeedSecrets.None : Stored.Parse<FeedSecrets>(await box.OpenAsync(secrets, Owner(id)));
}
