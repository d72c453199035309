using SelMaint.Contracts.Api;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Running;

/// <summary>
/// Gives each feed one reader. A process that is killed or frozen loses its feeds when their leases end.
/// </summary>
internal sealed class FeedLeases(Store store, ServerSettings settings, TimeProvider clock)
{
    // How long a dead reader's feed goes unread. Shorter, and a slow commit could cost a live one its feed.
    public static readonly TimeSpan Length = TimeSpan.FromSeconds(10);

    // An embedded server is alone on its data, so after a restart it need not wait for its own lease.
    private readonly string holder = settings.Cluster is null ? "embedded" : Guid.NewGuid().ToString("N");

    /// <summary>The version of each feed that this process holds or could take.</summary>
    public async Task<Dictionary<string, long>> AvailableAsync() =>
        (
            await store.QueryAsync<VersionRow>(
                "SELECT id, version FROM ingest_feeds WHERE holder = @holder OR held_until <= @now",
                new { holder, now = clock.GetUtcNow().UtcTicks }
            )
        ).ToDictionary(row => row.Id, row => row.Version);

    /// <returns>The state to go on from, or null if the feed has changed or another process was quicker.</returns>
    public Task<FeedState?> TakeAsync(string id, long version) =>
        store.WriteAsync(async transaction =>
        {
            var now = clock.GetUtcNow().UtcTicks;
            var taken = await transaction.QueryAsync<StateRow>(
                """
                UPDATE ingest_feeds SET holder = @holder, held_until = @until
                WHERE id = @id AND version = @version AND (holder = @holder OR held_until <= @now)
                RETURNING state, state_version
                """,
                new
                {
                    id,
                    version,
                    holder,
                    now,
                    until = now + Length.Ticks,
                }
            );
            if (taken is not [var row])
            {
                return null;
            }

            // A poller that is waiting goes on waiting through a change of reader, but new settings are tried at once.
            var state = Stored.Parse<FeedState>(row.State);
            state =
                row.StateVersion == version && state.NextPollAt?.UtcTicks > now
                    ? state
                    : state with
                    {
                        Status = FeedStatus.Starting,
                        NextPollAt = null,
                        NextPage = row.StateVersion == version ? state.NextPage : null,
                    };
            await transaction.ExecuteAsync(
                "UPDATE ingest_feeds SET state = @state, state_version = @version WHERE id = @id",
                new
                {
                    id,
                    version,
                    state = Stored.Json(state),
                }
            );
            return (FeedState?)state;
        });

    /// <summary>Reports the feed's state, and holds it for <paramref name="time"/> from now.</summary>
    /// <returns>False if it is no longer this process's.</returns>
    public async Task<bool> HoldAsync(string id, FeedState state, TimeSpan time) =>
        1
        == await store.ExecuteAsync(
            "UPDATE ingest_feeds SET held_until = @until, state = @state WHERE id = @id AND holder = @holder",
            new
            {
                id,
                holder,
                until = (clock.GetUtcNow() + time).UtcTicks,
                state = Stored.Json(state),
            }
        );

    /// <summary>
    /// Commits only while no other process has taken the feed, and makes one that is about to take it wait.
    /// </summary>
    public Task<T> WriteAsHolderAsync<T>(string id, Func<Transaction, Task<T>> write) =>
        store.WriteAsync(async transaction =>
            await transaction.ExecuteAsync(
                "UPDATE ingest_feeds SET holder = @holder WHERE id = @id AND holder = @holder",
                new { id, holder }
            ) == 1
                ? await write(transaction)
                : throw new FeedException("The feed was removed, or another process has taken it over.")
        );

    private sealed record VersionRow(string Id, long Version);

    private sealed record StateRow(string State, long StateVersion);
}
