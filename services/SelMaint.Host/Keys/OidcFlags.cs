using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.Serving;
using SelMaint.Platform.Access;

namespace SelMaint.Host.Keys;

/// <summary>The flags of <c>selmaint serve</c> that say whose tokens are accepted, and how they are read.</summary>
internal sealed class OidcFlags(Command command)
{
    private static readonly Dictionary<string, Scope> ScopesByName = Enum.GetValues<Scope>()
        .ToDictionary(ScopeNames.Name);
    private static readonly string[] UsualScopes = [.. ScopesByName.Keys.Select(scope => $"selmaint.{scope}")];

    private readonly Setting authority = new(
        command,
        "--oidc-authority",
        "url",
        "Accept the access tokens of this OpenID Connect issuer."
    );
    private readonly Setting audience = new(
        command,
        "--oidc-audience",
        "name",
        "The audience that those tokens must name, or several with commas between."
    );
    private readonly Setting audienceClaim = new(
        command,
        "--oidc-audience-claim",
        "claim",
        $"The claim that names it. Default: {OidcSettings.UsualAudienceClaim}"
    );
    private readonly Setting issuers = new(
        command,
        "--oidc-issuers",
        "a,b",
        "Other names under which the same authority issues tokens."
    );
    private readonly Setting scopeClaims = new(
        command,
        "--oidc-scope-claims",
        "a,b.c",
        $"The claims that hold a token's scopes. Default: {string.Join(',', OidcSettings.UsualScopeClaims)}"
    );
    private readonly Setting grants = new(
        command,
        "--oidc-grants",
        "name=scope,…",
        "Groups or roles in those claims that stand for a scope."
    );
    private readonly Setting clientId = new(
        command,
        "--oidc-client-id",
        "id",
        "Let people sign in to the console there, through this client."
    );
    private readonly Setting clientSecret = new(
        command,
        "--oidc-client-secret",
        "secret",
        "That client's secret, unless it is a public one."
    );
    private readonly Setting scopes = new(
        command,
        "--oidc-scopes",
        "a,b",
        $"What that client asks for. Default: {string.Join(',', UsualScopes)}"
    );

    public OidcSettings? Read(ParseResult parsed)
    {
        var client = ReadClient(parsed);
        if (authority.Text(parsed) is not { } address)
        {
            Setting[] dependents = [audience, clientId, audienceClaim, issuers, scopeClaims, grants];
            return Array.Find(dependents, each => each.Text(parsed) is not null) is { } given
                ? throw authority.Error(parsed, $"is missing, and {given.Flag} means nothing without it")
                : null;
        }

        var name = audience.Text(parsed)
            ?? throw audience.Error(
                parsed,
                "is missing. Without it, a token meant for any other application would be accepted"
            );
        return new OidcSettings(ReadAuthority(parsed, address), name)
        {
            AudienceClaim = audienceClaim.Text(parsed) ?? OidcSettings.UsualAudienceClaim,
            OtherIssuers = issuers.List(parsed) ?? [],
            ScopeClaims = scopeClaims.List(parsed) ?? OidcSettings.UsualScopeClaims,
            Grants = Array.ConvertAll(grants.List(parsed) ?? [], grant => ReadGrant(parsed, grant)),
            Client = client,
        };
    }

    private Uri ReadAuthority(ParseResult parsed, string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var uri)
        && uri
            is { UserInfo: "", Query: "", Fragment: "" }
                and ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
            ? uri
            : throw authority.Error(
                parsed,
                "must be the issuer's https address, such as https://login.example.com/realms/plant"
            );

    private OidcGrant ReadGrant(ParseResult parsed, string grant)
    {
        var sign = grant.LastIndexOf('=');
        if (sign < 1)
        {
            throw grants.Error(parsed, $"must be like planners=plan, but has {Names.Quote(grant)}");
        }

        var scopeName = grant[(sign + 1)..].Trim();
        return ScopesByName.TryGetValue(scopeName, out var scope)
            ? new OidcGrant(grant[..sign].Trim(), scope)
            : throw grants.Error(parsed, Names.Unknown("scope", scopeName, ScopesByName.Keys));
    }

    private OidcClient? ReadClient(ParseResult parsed) =>
        clientId.Text(parsed) switch
        {
            { } id => new OidcClient(id, clientSecret.Text(parsed), scopes.List(parsed) ?? UsualScopes),
            null when (clientSecret.Text(parsed) ?? scopes.Text(parsed)) is null => null,
            null => throw clientId.Error(
                parsed,
                $"is missing, and {clientSecret.Flag} and {scopes.Flag} mean nothing without it"
            ),
        };
}
