using System.Collections.Concurrent;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Subscriptions;

/// <summary>One version of a stored subscription. Its secrets are still sealed.</summary>
internal sealed record Subscriber(
    string Id,
    string Version,
    SubscriptionSettings Settings,
    DateTimeOffset CreatedAt,
    string Secret
)
{
    public string? PreviousSecret { get; init; }

    public DateTimeOffset? RotatedAt { get; init; }

    public bool TakesOrders => Settings.Kind != SubscriptionKind.Webhook;

    public IdMapping Mapping => Settings.Mapping ?? new();

    public static string OwnerOf(string id) => $"subscription {id}";
}

/// <summary>The stored subscriptions. A mapping can be large, so each version is parsed once.</summary>
internal sealed class Subscribers(Store store)
{
    private const string RowSql =
        "SELECT version, settings, created_at, secret, previous_secret, "
        + "rotated_at FROM dispatch_subscriptions WHERE id = @id";

    private readonly ConcurrentDictionary<string, Subscriber> known = new();

    public async Task<Subscriber?> FindAsync(string id) =>
        await store.FirstOrDefaultAsync<string>("SELECT version FROM dispatch_subscriptions WHERE id = @id", new { id })
            is { } version
            ? Known(id, version)
                ?? Remember(
                    id,
                    await store.FirstOrDefaultAsync<(string?, string, long, string, string?, long?)>(RowSql, new { id })
                )
            : null;

    public async Task<List<Subscriber>> AllAsync(Transaction transaction)
    {
        var all = new List<Subscriber?>();
        var versions = await transaction.QueryAsync<(string Id, string Version)>(
            "SELECT id, version FROM dispatch_subscriptions"
        );
        foreach (var (id, version) in versions)
        {
            all.Add(
                Known(id, version)
                    ?? Remember(
                        id,
                        await transaction.FirstOrDefaultAsync<(string?, string, long, string, string?, long?)>(
                            RowSql,
                            new { id }
                        )
                    )
            );
        }

        foreach (var removed in known.Keys.Except(versions.Select(row => row.Id)))
        {
            known.TryRemove(removed, out _);
        }

        return [.. all.OfType<Subscriber>()];
    }

    private Subscriber? Known(string id, string version) =>
        known.GetValueOrDefault(id) is { } subscriber && subscriber.Version == version ? subscriber : null;

    private Subscriber? Remember(
        string id,
        (string? Version, string Settings, long CreatedAt, string Secret, string? Previous, long? RotatedAt) row
    ) =>
        row.Version is null
            ? null
            : known[id] = new Subscriber(
                id,
                row.Version,
                Stored.Parse<SubscriptionSettings>(row.Settings),
                Stored.Time(row.CreatedAt),
                row.Secret
            )
            {
                PreviousSecret = row.Previous,
                RotatedAt = row.RotatedAt is { } ticks ? Stored.Time(ticks) : null,
            };
}
