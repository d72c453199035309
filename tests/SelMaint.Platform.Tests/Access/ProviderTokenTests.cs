using SelMaint.Platform.Access;
using SelMaint.StandIns;

namespace SelMaint.Platform.Tests.Access;

/// <summary>Tokens shaped as each provider's documentation shows them, under the manual's settings for it.</summary>
public sealed class ProviderTokenTests : IAsyncLifetime
{
    private StandInAuthority authority = null!;

    private Uri Issuer => new(authority.Issuer);

    public async ValueTask InitializeAsync() => authority = await StandInAuthority.StartAsync();

    public ValueTask DisposeAsync() => authority.DisposeAsync();

    [Fact]
    public Task Keycloak_grants_by_the_named_clients_roles_the_realms_and_groups_and_never_by_what_was_asked_for() =>
        AssertGrantsAsync(
            new(Issuer, "selmaint")
            {
                ScopeClaims = ["resource_access.plant.selmaint.roles", "realm_access.roles", "groups"],
                Grants = [new("/Port/Shift leaders", Scope.Read), new("/Port/Shift leaders", Scope.Plan)],
            },
            (
                """
                {"aud":["selmaint","account"],"scope":"openid selmaint.admin","resource_access":{
                 "plant.selmaint":{"roles":["selmaint.read"]},"account":{"roles":["selmaint.admin"]}}}
                """,
                "read"
            ),
            ("""{"aud":"selmaint","realm_access":{"roles":["offline_access","selmaint.facts"]}}""", "facts"),
            ("""{"aud":"selmaint","groups":["/Port/Shift leaders","/Port"]}""", "read plan"),
            ("""{"aud":"selmaint","realm_access":{"roles":[7,null,{"a":"selmaint.read"}]},"groups":{}}""", ""),
            ("""{"aud":"account","realm_access":{"roles":["selmaint.admin"]}}""", null)
        );

    [Fact]
    public Task Entra_is_taken_in_both_versions_from_its_own_tenant_only() =>
        AssertGrantsAsync(
            new(Issuer, "6e74172b,api://6e74172b")
            {
                OtherIssuers = ["https://sts.example/tenant/"],
                ScopeClaims = ["roles", "groups"],
                Grants = [new("0760b6cf-170e-4a14-91b3-4b78e0739963", Scope.Plan)],
            },
            ("""{"ver":"2.0","aud":"6e74172b","scp":"selmaint.admin","roles":["selmaint.read"]}""", "read"),
            ("""{"iss":"https://sts.example/tenant/","aud":"api://6e74172b","roles":["selmaint.facts"]}""", "facts"),
            ("""{"aud":"6e74172b","groups":["0760b6cf-170e-4a14-91b3-4b78e0739963"]}""", "plan"),
            ("""{"iss":"https://sts.example/other/","aud":"api://6e74172b","roles":["selmaint.facts"]}""", null),
            ("""{"aud":"00000003-0000-0000-c000-000000000000","roles":["selmaint.read"]}""", null)
        );

    [Fact]
    public Task Cognito_names_a_client_instead_of_an_audience_and_its_identity_tokens_are_refused() =>
        AssertGrantsAsync(
            new(Issuer, "console, gateway")
            {
                AudienceClaim = "client_id",
                ScopeClaims = ["cognito:groups", "scope"],
                Grants = [new("selmaint/facts", Scope.Facts)],
            },
            ("""{"aud":null,"client_id":"console","scope":"openid","cognito:groups":["selmaint.read"]}""", "read"),
            ("""{"aud":null,"client_id":"gateway","scope":"other/x selmaint/facts"}""", "facts"),
            ("""{"aud":null,"client_id":"other","cognito:groups":["selmaint.admin"]}""", null),
            ("""{"token_use":"id","aud":"console","cognito:groups":["selmaint.admin"]}""", null)
        );

    /// <param name="expected">Each token's claims and the scopes that it gets; null if it is refused.</param>
    private async Task AssertGrantsAsync(OidcSettings oidc, params (string Claims, string? Scopes)[] expected)
    {
        await using var server = await GuardedServer.RunAsync(new() { Oidc = oidc });
        foreach (var (claims, scopes) in expected)
        {
            Assert.Equal((claims, scopes), (claims, await server.ScopesOfAsync(authority.Token(claims))));
        }
    }
}
