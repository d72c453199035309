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

internal sealed record SubscriptionVersion(string Id, string Version);

/// <summary>The stored subscriptions. A mapping can be large, so each version is parsed once.</summary>
internal sealed class Subscribers(Store store)
{
    private const string RowSql = """
        SELECT id, version, settings, created_at, secret, previous_secret, rotated_at
        FROM dispatch_subscriptions WHERE id = @id
        """;

    private readonly ConcurrentDictionary<string, Subscriber> known = new();

    public static Task<List<SubscriptionVersion>> VersionsAsync(Transaction transaction) =>
        transaction.QueryAsync<SubscriptionVersion>("SELECT id, version FROM dispatch_subscriptions");

    public async Task<Subscriber?> FindAsync(string id)
    {
        var version = await store.FirstOrDefaultAsync<string>(
            "SELECT version FROM dispatch_subscriptions WHERE id = @id",
            new { id }
        );
        return version is null
            ? null
            : Known(id, version) ?? Remember(await store.FirstOrDefaultAsync<SubscriptionRow>(RowSql, new { id }));
    }

    public async Task<List<Subscriber>> AllAsync(Transaction transaction)
    {
        var all = new List<Subscriber?>();
        var versions = await VersionsAsync(transaction);
        foreach (var (id, version) in versions)
        {
            all.Add(
                Known(id, version)
                    ?? Remember(await transaction.FirstOrDefaultAsync<SubscriptionRow>(RowSql, new { id }))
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

    private Subscriber? Remember(SubscriptionRow? row)
    {
        if (row is null)
        {
            return null;
        }

        var settings = Stored.Parse<SubscriptionSettings>(row.Settings);
        var subscriber = new Subscriber(row.Id, row.Version, settings, row.CreatedAt, row.Secret)
        {
            PreviousSecret = row.PreviousSecret,
            RotatedAt = row.RotatedAt,
        };
        known[row.Id] = subscriber;
        return subscriber;
    }

    private sealed record SubscriptionRow(
        string Id,
        string Version,
        string Settings,
        DateTimeOffset CreatedAt,
        string Secret,
        string? PreviousSecret,
        DateTimeOffset? RotatedAt
    );
}
