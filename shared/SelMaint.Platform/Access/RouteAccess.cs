using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Access;

public static class RouteAccess
{
    /// <summary>
    /// Names the scope that a route's caller must have. A route that names none is closed to everyone.
    /// </summary>
    public static TRoute Needs<TRoute>(this TRoute route, Scope scope)
        where TRoute : IEndpointConventionBuilder =>
        route
            .WithMetadata(new NeededScope(scope))
            .RequireAuthorization(policy => policy.RequireRole(scope.Name(), Scope.Admin.Name()));

    /// <summary>Who is making the request, as changes record it.</summary>
    public static string Caller(this HttpContext http) =>
        http.User.Identity?.Name
        ?? throw new InvalidOperationException("A route that is open to everyone has no caller.");
}

internal sealed record NeededScope(Scope Scope);
