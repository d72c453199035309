using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Http;

public static class RouteBodies
{
    /// <summary>
    /// Describes the body of a route that reads it itself. Any content type gets through to the handler, because a
    /// plain <c>curl -d @file</c> labels JSON as a form.
    /// </summary>
    public static RouteHandlerBuilder Takes<TBody>(this RouteHandlerBuilder route, params string[] furtherContentTypes)
        where TBody : notnull => route.Accepts<TBody>("application/json", [.. furtherContentTypes, "*/*"]);
}
