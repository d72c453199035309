using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Access;

public static class RouteAccess
{
    /// <summary>Names the scope that a route's caller must have.</summary>
    public static RouteHandlerBuilder Needs(this RouteHandlerBuilder route, Scope scope) => route.WithMetadata(new NeededScope(scope));

    /// <summary>Who is making the request, as changes record it.</summary>
    public static string Caller(this HttpContext http) => http.User.Identity?.Name ?? "local";
}

internal sealed record NeededScope(Scope Scope);
