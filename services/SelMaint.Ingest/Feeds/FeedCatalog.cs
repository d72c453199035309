using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Ingest.Feeds.Unreadable;
using SelMaint.Platform.Http;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds;

/// <summary>The feeds that are set up.</summary>
internal sealed class FeedCatalog(Store store, SecretBox box, TimeProvider clock)
{
    private const string Columns = """
        settings, state, state_version, held_until, version, updated_by, discarded, bad_quality, posted_at, gaps,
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

    /// <summary>The settings without their secrets.</summary>
    public async Task<FeedSettings> SettingsOfAsync(string id) =>
        Stored.Parse<FeedSettings>((await FindAsync(id))?.Settings ?? throw RefusedException.NotFound("feed", id));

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

    /// <summary>The settings as they would be stored, with any stored secrets that they may keep.</summary>
    public async Task<FeedSettings> CompleteAsync(string id, FeedSettings given) =>
        await CompleteAsync(id, given, await FindAsync(id));

    /// <returns>Whether the feed is new.</returns>
    public async Task<bool> PutAsync(string id, FeedSettings given, string caller)
    {
        var stored = await FindAsync(id);
        var complete = await CompleteAsync(id, given, stored);
        var secrets = FeedSecrets.In(complete) is { IsEmpty: false } own
            ? await box.SealAsync(Stored.Json(own), Owner(id))
            : null;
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
                settings = Stored.Json(FeedSecrets.HiddenIn(complete)),
                secrets,
                caller,
            }
        );
        return stored is null;
    }

    /// <returns>How many unreadable messages of the topic were discarded.</returns>
    public Task<int> IgnoreAsync(string id, string topic, string caller) =>
        store.WriteAsync(async transaction =>
        {
            var stored = await transaction.FirstOrDefaultAsync<string>(
                "UPDATE ingest_feeds SET version = @version, updated_by = @caller WHERE id = @id RETURNING settings",
                new
                {
                    id,
                    caller,
                    version = clock.GetUtcNow().UtcTicks,
                }
            );
            var settings = Stored.Parse<FeedSettings>(stored ?? throw RefusedException.NotFound("feed", id));
            await transaction.ExecuteAsync(
                "UPDATE ingest_feeds SET settings = @settings WHERE id = @id",
                new { id, settings = Stored.Json<FeedSettings>(Ignoring(settings, topic)) }
            );
            return await UnreadableMessages.ForgetAsync(transaction, id, topic);
        });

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

            foreach (var table in (string[])["ingest_arrivals", "ingest_discards", "ingest_machines"])
            {
                await transaction.ExecuteAsync($"DELETE FROM {table} WHERE feed = @id", new { id });
            }
        });

    private static MessageSettings Ignoring(FeedSettings settings, string topic) =>
        settings switch
        {
            MessageSettings { IgnoreTopics.Count: >= MessageSettingsJson.MaxIgnoredTopics } => throw new InputException(
                "$.topic",
                "would be one too many; replace some of the feed's ignoreTopics by a filter with + in it"
            ),
            MessageSettings feed => feed with { IgnoreTopics = [.. (feed.IgnoreTopics ?? []).Union([topic])] },
            _ => throw new InputException("$.topic", "cannot be ignored, since a feed of this kind has no topics"),
        };

    private static string Owner(string id) => $"feed {id}";

    private async Task<FeedSettings> CompleteAsync(string id, FeedSettings given, SettingsRow? stored)
    {
        var previous = Stored.ParseOrNull<FeedSettings>(stored?.Settings);
        var mayKeep = previous is not null && FeedSecrets.AudienceOf(previous) == FeedSecrets.AudienceOf(given);
        var kept =
            mayKeep && FeedSecrets.AreMissingFrom(given)
                ? await OpenSecretsAsync(id, stored!.Secrets)
                : FeedSecrets.None;
        return kept.AddTo(given).Completed(previous);
    }

    private Feed FeedOf(FeedRow row)
    {
        var state = Stored.Parse<FeedState>(row.State);
        state = state with
        {
            LastMessageAt = row.PostedAt > state.LastMessageAt ? row.PostedAt : state.LastMessageAt ?? row.PostedAt,

            // Release 1.0 counted in the state.
            Discarded = state.Discarded + row.Discarded,
            BadQuality = row.BadQuality,
            Gaps = Stored.ParseOrNull<FeedGap[]>(row.Gaps),
        };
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
        long Discarded,
        long BadQuality,
        DateTimeOffset? PostedAt,
        string? Gaps,
        long Unreadable
    );

    private sealed record SettingsRow(string Settings, string? Secrets);
}
