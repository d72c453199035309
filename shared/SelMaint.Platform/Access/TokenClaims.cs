using System.Security.Claims;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;

namespace SelMaint.Platform.Access;

/// <summary>Reads what a token grants, from wherever its authority puts that.</summary>
internal static class TokenClaims
{
    public const string ScopePrefix = "selmaint.";

    public static Scope[] ScopesIn(IEnumerable<Claim> claims, OidcSettings oidc)
    {
        var held = oidc.ScopeClaims.SelectMany(path => ValuesAt(claims, path)).ToHashSet();
        var granted = oidc.Grants.Where(grant => held.Contains(grant.Name)).Select(grant => grant.Scope).ToHashSet();
        return Array.FindAll(Enum.GetValues<Scope>(), scope =>
            granted.Contains(scope) || held.Contains(ScopePrefix + scope.Name())
        );
    }

    /// <param name="path">
    /// A claim's name, or the way into one, as <c>realm_access.roles</c>. Names may have dots of their own.
    /// </param>
    public static IEnumerable<string> ValuesAt(IEnumerable<Claim> claims, string path) =>
        claims.SelectMany(claim =>
            claim.ValueType == JsonClaimValueTypes.Json ? Within(claim.Type, JsonElement.Parse(claim.Value), path)
            : claim.Type != path ? []
            // Only these two hold words with spaces between. A role or a group may have a space in its name.
            : path is "scope" or "scp" ? claim.Value.Split(' ')
            : [claim.Value]
        );

    private static IEnumerable<string> Within(string place, JsonElement value, string path) =>
        value.ValueKind switch
        {
            JsonValueKind.String when place == path => [value.GetString()!],
            JsonValueKind.Array when place == path => value
                .EnumerateArray()
                .SelectMany(item => Within(place, item, path)),
            JsonValueKind.Object when path.StartsWith($"{place}.", StringComparison.Ordinal) => value
                .EnumerateObject()
                .SelectMany(field => Within($"{place}.{field.Name}", field.Value, path)),
            _ => [],
        };
}
