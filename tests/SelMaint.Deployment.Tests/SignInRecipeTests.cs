using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Access;

namespace SelMaint.Deployment.Tests;

/// <summary>The manual's settings for each provider, as the real command line reads them.</summary>
public sealed class SignInRecipeTests
{
    private static readonly string Manual = File.ReadAllText(Repository.PathOf("docs/sign-in.md"));

    [Theory]
    [InlineData("Keycloak", "aud", "resource_access.selmaint.roles", "", "")]
    [InlineData("Microsoft Entra ID", "aud", "roles", "https://sts.windows.net/TENANT/", "")]
    [InlineData("Amazon Cognito", "client_id", "cognito:groups scope", "", "selmaint/facts Facts")]
    public void A_recipe_says_where_its_providers_tokens_keep_things(
        string provider,
        string audienceClaim,
        string scopeClaims,
        string issuers,
        string grants
    )
    {
        var recipe = Manual.Split("\n## ").Single(section => section.StartsWith(provider, StringComparison.Ordinal));
        var variables = Regex
            .Matches(recipe, @"^(SELMAINT_\w+)=(\S+)$", RegexOptions.Multiline)
            .ToDictionary(line => line.Groups[1].Value, line => line.Groups[2].Value);

        var oidc = new Launch(["serve"], variables).Server!.Access.Oidc!;

        Assert.Equal(audienceClaim, oidc.AudienceClaim);
        Assert.Equal(scopeClaims, string.Join(' ', oidc.ScopeClaims));
        Assert.Equal(issuers, string.Join(' ', oidc.OtherIssuers));
        Assert.Equal(grants, string.Join(' ', oidc.Grants.Select(grant => $"{grant.Name} {grant.Scope}")));

        // All three refuse a scope that they do not know, which ours are not to them.
        Assert.DoesNotContain(oidc.Client!.Scopes, scope => scope == $"selmaint.{Scope.Read.Name()}");
    }

    [Theory]
    [InlineData("--oidc-grants a=plan", "--oidc-grants means nothing without it")]
    [InlineData(
        "--oidc-authority https://a.example --oidc-audience b --oidc-grants crew",
        "must be like planners=plan"
    )]
    [InlineData(
        "--oidc-authority https://a.example --oidc-audience b --oidc-grants crew=plans",
        "did you mean \"plan\""
    )]
    public void A_mistake_in_a_grant_is_named(string flags, string cause)
    {
        var refusal = Assert.Throws<InputException>(() =>
            new Launch(["serve", .. flags.Split(' ')], new Dictionary<string, string>())
        );

        Assert.Contains(cause, refusal.Message);
    }
}
