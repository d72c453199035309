using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace SelMaint.Console.SignIn;

/// <summary>What a visitor's calls carry: a key, or an authority's access token with the means to renew it.</summary>
internal sealed record Credential(string Bearer, string? RefreshToken = null, DateTimeOffset? RenewAt = null)
{
    // Well before it expires, so that no call in flight meets the end.
    private const double RenewedAfterShare = 0.8;

    public static Credential From(OpenIdConnectMessage tokens, DateTimeOffset now) =>
        new(
            tokens.AccessToken,
            tokens.RefreshToken,
            int.TryParse(tokens.ExpiresIn, out var seconds) ? now.AddSeconds(RenewedAfterShare * seconds) : null
        );

    // A record would list its secrets.
    public override string ToString() => nameof(Credential);
}
