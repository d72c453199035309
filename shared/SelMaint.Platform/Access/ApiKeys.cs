using SelMaint.Contracts.Input;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Access;

/// <summary>What is known of a key once it has been handed out.</summary>
public sealed record ApiKey(
    string Name,
    IReadOnlyList<Scope> Scopes,
    DateTimeOffset CreatedAt,
    DateTimeOffset? RevokedAt
)
{
    internal string Hash { get; init; } = "";

    public bool Matches(string secret) => KeySecret.Hash(secret) == Hash;
}

/// <summary>
/// The stored keys. A name is never given twice, so the name that a change records means one key for good.
/// </summary>
public sealed class ApiKeys(Store store, TimeProvider clock)
{
    // Shorter than a generated key, so that one pasted in the wrong place is not stored in the clear.
    private const int MaxNameLength = 48;

    /// <summary>Why a key cannot have this name, or null if it can.</summary>
    public static string? FaultInName(string name) =>
        name switch
        {
            { Length: 0 or > MaxNameLength } =>
                $"must be from 1 to {MaxNameLength} characters long, but has {name.Length}",
            _ when !char.IsLetterOrDigit(name[0])
                    || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '@') =>
                $"must start with a letter or digit and hold only those and - _ . @, but is {Names.Quote(name)}",
            _ when name.Equals(Caller.Local.Name, StringComparison.OrdinalIgnoreCase) =>
                "is taken: it stands for changes made without a key",
            _ => null,
        };

    /// <summary>Every key that was ever made, by name.</summary>
    public async Task<IReadOnlyList<ApiKey>> ListAsync()
    {
        var rows = await store.QueryAsync<KeyRow>(
            "SELECT name, hash, scopes, created_at, revoked_at FROM platform_keys ORDER BY name"
        );
        return rows.ConvertAll(row => new ApiKey(
            row.Name,
            Stored.Parse<Scope[]>(row.Scopes),
            row.CreatedAt,
            row.RevokedAt
        )
        {
            Hash = row.Hash,
        });
    }

    /// <summary>Stores a key, unless one of this name exists.</summary>
    /// <returns>The key that has the name now, and whether this call made it.</returns>
    /// <exception cref="InputException">The name or the secret will not do.</exception>
    public async Task<(ApiKey Key, bool IsNew)> AddAsync(string name, IEnumerable<Scope> scopes, string secret)
    {
        if (FaultInName(name) is { } nameFault)
        {
            throw new InputException("name", nameFault);
        }

        if (KeySecret.FaultIn(secret) is { } secretFault)
        {
            throw new InputException("key", secretFault);
        }

        var added = await store.ExecuteAsync(
            """
            INSERT INTO platform_keys (name, hash, scopes, created_at)
            VALUES (@name, @hash, @scopes, @now)
            ON CONFLICT DO NOTHING
            """,
            new
            {
                name,
                hash = KeySecret.Hash(secret),
                scopes = Stored.Json(scopes.Distinct().Order()),
                now = clock.GetUtcNow().UtcTicks,
            }
        );
        var keys = await ListAsync();
        return keys.FirstOrDefault(key => key.Name == name) is { } named
            ? (named, added > 0)
            : throw new InputException(
                "key",
                $"has been used already, as {Names.Quote(keys.First(key => key.Matches(secret)).Name)}"
            );
    }

    /// <summary>Revokes a key, unless it has been.</summary>
    /// <exception cref="InputException">No key has this name.</exception>
    public async Task<ApiKey> RevokeAsync(string name)
    {
        if (FaultInName(name) is { } fault)
        {
            throw new InputException("name", fault);
        }

        await store.ExecuteAsync(
            "UPDATE platform_keys SET revoked_at = @now WHERE name = @name AND revoked_at IS NULL",
            new { name, now = clock.GetUtcNow().UtcTicks }
        );
        var keys = await ListAsync();
        return keys.FirstOrDefault(key => key.Name == name)
            ?? throw new InputException("name", Names.Unknown("key", name, keys.Select(key => key.Name)));
    }

    private sealed record KeyRow(
        string Name,
        string Hash,
        string Scopes,
        DateTimeOffset CreatedAt,
        DateTimeOffset? RevokedAt
    );
}
