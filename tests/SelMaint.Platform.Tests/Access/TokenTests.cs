using System.Security.Cryptography;
using SelMaint.Platform.Access;
using SelMaint.StandIns;
using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

public sealed class TokenTests
{
    private const string Reader = """{"scope":"selmaint.read"}""";

    [Fact]
    public async Task A_token_grants_the_scopes_in_its_claims_and_keys_work_beside_it()
    {
        await using var authority = await StandInAuthority.StartAsync();
        await using var server = await GuardedServer.RunAsync(Trusting(authority));
        var granted = new Dictionary<string, string>
        {
            ["""{"scope":"openid selmaint.read selmaint.plan"}"""] = "read plan",
            ["""{"scp":"selmaint.facts"}"""] = "facts",
            ["""{"scp":["selmaint.facts","selmaint.read"],"aud":["other","selmaint-api"]}"""] = "facts read",
            ["""{"scp":"selmaint.read","aud":"selmaint-api/"}"""] = "read",
            ["""{"realm_access":{"roles":["selmaint.admin"]},"groups":["selmaint.admin"]}"""] = "",
            ["""{"roles":["selmaint.admin"]}"""] = "facts read plan admin",
            [
                """
                {"scope":"admin other.admin selmaint.administer","roles":["admin","not selmaint.admin"],"role":"admin"}
                """
            ] = "",
        };

        (await server.CallAsync("/v1/read")).AssertRefused(401, "or an access token");
        foreach (var (claims, expected) in granted)
        {
            Assert.Equal(expected, await server.ScopesOfAsync(authority.Token(claims)));
        }

        (await server.CallAsync("/v1/plan", authority.Token(Reader))).AssertRefused(403, "a token with selmaint.plan");
        Assert.Equal("oidc:user-1", (await server.CallAsync("/v1/read", authority.Token(Reader))).Text);
        var machine = authority.Token("""{"scp":"selmaint.read","sub":null,"client_id":"app"}""");
        Assert.Equal("oidc:app", (await server.CallAsync("/v1/read", machine)).Text);
        Assert.Equal(
            "gateway",
            (await server.CallAsync("/v1/read", await server.AddKeyAsync("gateway", Scope.Read))).Text
        );
    }

    [Fact]
    public async Task A_bad_token_is_refused_with_the_reason_and_is_not_logged()
    {
        await using var authority = await StandInAuthority.StartAsync();
        await using var server = await GuardedServer.RunAsync(Trusting(authority));
        using var stranger = RSA.Create(2048);
        var reasons = new Dictionary<string, string>
        {
            [authority.Token("""{"aud":"other"}""")] = "audience must be \"selmaint-api\"",
            [authority.Token("""{"aud":null}""")] = "audience must be",
            [authority.Token("""{"iss":"https://other.example"}""")] = "issuer",
            [authority.Token($$"""{"exp":{{StandInAuthority.MinutesFromNow(-2)}}}""")] = "expired",
            [authority.Token($$"""{"nbf":{{StandInAuthority.MinutesFromNow(20)}}}""")] = "not valid yet",
            [authority.Token("""{"exp":null}""")] = "no expiry",
            [authority.Token("""{"sub":null}""")] = "no usable sub",
            [authority.Token("""{"sub":"a\u0000b"}""")] = "no usable sub",
            [authority.Token(Reader, stranger)] = "not signed by",
            [authority.Token(Reader, algorithm: "none")] = "not signed by",
            [authority.Token(Reader, algorithm: "HS256")] = "not signed by",
            ["first-part.second-part.third-part"] = "not a valid JSON Web Token",
        };

        foreach (var (token, reason) in reasons)
        {
            (await server.CallAsync("/v1/read", token)).AssertRefused(401, reason);
            Assert.DoesNotContain(token.Split('.')[1], server.Log);
        }
    }

    [Fact]
    public async Task While_the_authority_is_down_a_token_is_to_be_sent_again_and_keys_still_work()
    {
        await using var authority = await StandInAuthority.StartAsync();
        authority.IsDown = true;
        await using var server = await GuardedServer.RunAsync(Trusting(authority));

        (await server.CallAsync("/v1/read", authority.Token(Reader))).AssertRefused(503, "authority");
        Assert.Equal(200, await server.StatusAsync("/v1/read", await server.AddKeyAsync("gateway", Scope.Read)));

        authority.IsDown = false;
        await Eventually.TrueAsync("the token is accepted", async () =>
            await server.StatusAsync("/v1/read", authority.Token(Reader)) == 200
        );
    }

    private static AccessSettings Trusting(StandInAuthority authority) =>
        new() { Oidc = new OidcSettings(new Uri(authority.Issuer), StandInAuthority.Audience) };
}
