using System.Security.Claims;

namespace SelMaint.Platform.Access;

/// <summary>
/// Someone who has been recognised: by a key, by a token, or by being on the machine of a server that asks for neither.
/// </summary>
internal sealed record Caller(string Name, IReadOnlyList<Scope> Scopes)
{
    public static Caller Local { get; } = new("local", [Scope.Admin]);

    /// <summary>The caller as ASP.NET Core's authorisation sees it, with a role for each scope.</summary>
    public ClaimsPrincipal ToPrincipal(string scheme) =>
        new(
            new ClaimsIdentity(
                [new Claim(ClaimTypes.Name, Name), .. Scopes.Select(scope => new Claim(ClaimTypes.Role, scope.Name()))],
                scheme
            )
        );
}
