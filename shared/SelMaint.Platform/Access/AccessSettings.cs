namespace SelMaint.Platform.Access;

/// <summary>Who gets in, how and how often. Keys are not among the settings: they are in the database.</summary>
public sealed record AccessSettings
{
    /// <summary>Whose tokens are accepted beside keys; null for nobody's.</summary>
    public OidcSettings? Oidc { get; init; }

    /// <summary>What the https addresses present; null if there are none.</summary>
    public ServerCertificate? Certificate { get; init; }

    /// <summary>How many requests a second one caller may make of one process.</summary>
    public int RateLimit { get; init; } = 10_000;
}

/// <param name="Authority">The address under which <c>.well-known/openid-configuration</c> is found.</param>
/// <param name="Audience">What a token must name as its audience, or several such with commas between.</param>
public sealed record OidcSettings(Uri Authority, string Audience)
{
    public const string UsualAudienceClaim = "aud";

    public static IReadOnlyList<string> UsualScopeClaims { get; } = ["scope", "scp", "roles"];

    /// <summary>Where a token names its audience. Cognito's name only the client that they were issued to.</summary>
    public string AudienceClaim { get; init; } = UsualAudienceClaim;

    /// <summary>Issuers beside the one that the authority publishes, as for Entra's version 1 tokens.</summary>
    public IReadOnlyList<string> OtherIssuers { get; init; } = [];

    /// <summary>The only claims that grant anything. A dot leads into a nested one.</summary>
    public IReadOnlyList<string> ScopeClaims { get; init; } = UsualScopeClaims;

    public IReadOnlyList<OidcGrant> Grants { get; init; } = [];

    /// <summary>The client as which the console signs people in. Without one they paste a key or a token.</summary>
    public OidcClient? Client { get; init; }
}

/// <summary>A group, role or scope of the authority's own naming that stands for one of our scopes.</summary>
public sealed record OidcGrant(string Name, Scope Scope);

/// <param name="Secret">Null for a public client.</param>
/// <param name="Scopes">What to ask the authority for, beside <c>openid</c>.</param>
public sealed record OidcClient(string Id, string? Secret, IReadOnlyList<string> Scopes)
{
    // A record would list its secret.
    public override string ToString() => Id;
}
