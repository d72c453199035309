using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Http;

/// <summary>
/// Checks the ids in a route before its handler sees them, and restores the slashes that routing leaves escaped.
/// </summary>
internal sealed class RouteIds(RequestDelegate next)
{
    public Task InvokeAsync(HttpContext http)
    {
        foreach (var (name, value) in http.Request.RouteValues.ToList())
        {
            if (value is string escaped && http.Request.Path.StartsWithSegments("/v1"))
            {
                var id = escaped.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
                http.Request.RouteValues[name] = Names.FaultInId(id) is { } fault
                    ? throw new InputException(name, fault)
                    : id;
            }
        }

        return next(http);
    }
}
