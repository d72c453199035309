using System.Security.Claims;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Http;
using SelMaint.Platform.Access;

namespace SelMaint.Console.SignIn;

/// <summary>
/// Whoever has the page open. Their scopes only decide what is offered: the API decides what is allowed.
/// </summary>
internal sealed class Visitor(AuthenticationStateProvider authentication, Sessions sessions)
{
    private const string SessionClaim = "session";
    private const string BearerClaim = "bearer";

    public string Name => User.Identity?.Name ?? "";

    public bool CanSignOut => User.FindFirst(SessionClaim) is not null;

    // The server's provider is handed the user before any component runs, so this never waits.
    private ClaimsPrincipal User => authentication.GetAuthenticationStateAsync().GetAwaiter().GetResult().User;

    /// <summary>A live page has no request, only its user, so what its calls must carry is put there.</summary>
    public static Task RememberAsync(HttpContext http, RequestDelegate next)
    {
        if (http.GetEndpoint()?.Metadata.GetMetadata<BrowserRoute>() is not null && http.Request.Bearer() is { } bearer)
        {
            var claim = http.Features.Get<SessionInUse>() is { } session
                ? new Claim(SessionClaim, session.Cookie)
                : new Claim(BearerClaim, bearer);
            http.User.AddIdentity(new ClaimsIdentity([claim]));
        }

        return next(http);
    }

    public bool May(Scope scope) => User.IsInRole(scope.Name()) || User.IsInRole(Scope.Admin.Name());

    public async Task<string?> BearerAsync() =>
        User.FindFirstValue(SessionClaim) is { } cookie
            ? await sessions.BearerAsync(cookie)
            : User.FindFirstValue(BearerClaim);
}
