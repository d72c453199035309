using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SelMaint.Console.Site;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;

namespace SelMaint.Console.SignIn;

/// <summary>Why a visitor is back at the sign-in page.</summary>
public enum SignInFailure
{
    WrongKey,
    CannotRead,
    TooManyTries,
    Ended,
    Authority,
}

internal static class SignInRoutes
{
    public const string Page = "/sign-in";
    public const string Callback = "/sign-in/callback";

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(Page, Show).AllowAnonymous();
        pages.MapPost(Page, WithKeyAsync).Needs(Scope.Read);
        pages.MapGet("/sign-in/authority", WithAuthorityAsync).AllowAnonymous();
        pages.MapPost("/sign-out", SignOutAsync).AllowAnonymous();
    }

    /// <summary>The page to go on to, which can only be one of the console's own.</summary>
    private static string Local(string? next) =>
        next is ['/', not ('/' or '\\'), ..] && !next.AsSpan().ContainsAnyExceptInRange('!', '~') ? next : "/";

    private static RazorComponentResult<SignInPage> Show(string? next, string? refusal, ServerSettings settings) =>
        new(
            new
            {
                Next = Local(next),
                Refusal = Enum.TryParse<SignInFailure>(refusal, ignoreCase: true, out var known)
                    ? known
                    : (SignInFailure?)null,
                HasAuthority = settings.Access.Oidc?.Client is not null,
            }
        );

    // BrowserRequests has put the form's key in the header, so only a valid one gets this far.
    private static async Task<RedirectHttpResult> WithKeyAsync(string? next, HttpContext http, Sessions sessions)
    {
        await sessions.StartAsync(http, new Credential(http.Request.Bearer() ?? ""));
        return TypedResults.Redirect(Local(next));
    }

    private static async Task WithAuthorityAsync(string? next, HttpContext http, ServerSettings settings)
    {
        try
        {
            if (settings.Access.Oidc?.Client is not null)
            {
                await http.ChallengeAsync(
                    OpenIdConnectDefaults.AuthenticationScheme,
                    new AuthenticationProperties { RedirectUri = Local(next) }
                );
                return;
            }
        }
        catch (InvalidOperationException)
        {
            // The authority's configuration could not be fetched.
        }

        http.Response.Redirect(Links.SignIn(next, SignInFailure.Authority));
    }

    private static async Task<RedirectHttpResult> SignOutAsync(HttpContext http, Sessions sessions)
    {
        await sessions.EndAsync(http);
        return TypedResults.Redirect(Page);
    }
}
