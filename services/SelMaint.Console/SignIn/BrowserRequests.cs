using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using SelMaint.Console.Site;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;

namespace SelMaint.Console.SignIn;

/// <summary>
/// Gives a browser's request the header that its session stands for, so that the API's own checks decide who gets in,
/// and turns their refusal into the sign-in page. A session never counts for a change made straight to the API, so no
/// other site can forge one.
/// </summary>
internal sealed class BrowserRequests(Sessions sessions) : IMiddleware
{
    private const int MaxFormBytes = 16 * 1024;

    // The components position themselves by style attributes.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'self'; "
        + "form-action 'self'; frame-ancestors 'none'";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var route = context.GetEndpoint()?.Metadata;
        var isPage = route?.GetMetadata<BrowserRoute>() is not null;
        var isOpen = route?.GetMetadata<IAllowAnonymous>() is not null;
        var isSignIn = isPage && request.Path == SignInRoutes.Page && HttpMethods.IsPost(request.Method);
        var isLiveConnection = request.Path.StartsWithSegments("/_blazor");
        if (isPage || request.Path == SignInRoutes.Callback)
        {
            Guard(context);
        }

        var cookie = Sessions.CookieOf(request);
        if (isSignIn)
        {
            request.SetBearer(await KeyInFormAsync(request));
        }
        else if (
            cookie is not null
            && route is not null
            && !isOpen
            && request.Headers.Authorization.Count == 0
            && (isPage || HttpMethods.IsGet(request.Method))
            && await sessions.BearerAsync(cookie) is { } bearer
        )
        {
            request.SetBearer(bearer);
            context.Features.Set(new SessionInUse(cookie));
        }

        try
        {
            await next(context);
        }
        catch (RefusedException refused)
            when (isPage && !isLiveConnection && IsAboutTheVisitor(refused, context, isSignIn))
        {
            await sessions.EndAsync(context);
            context.Response.Headers.WWWAuthenticate = default;
            context.Response.Redirect(
                Links.SignIn(
                    isSignIn ? request.Query["next"] : request.Path + request.QueryString,
                    refused.Status switch
                    {
                        StatusCodes.Status403Forbidden => SignInFailure.CannotRead,
                        StatusCodes.Status429TooManyRequests => SignInFailure.TooManyTries,
                        _ => isSignIn ? SignInFailure.WrongKey
                        : cookie is null ? null
                        : SignInFailure.Ended,
                    }
                )
            );
        }
    }

    private static void Guard(HttpContext http)
    {
        if (http.Request.HasForeignOrigin())
        {
            throw new RefusedException(
                StatusCodes.Status403Forbidden,
                "A page of another site made this request. A proxy must pass the Host header on unchanged."
            );
        }

        // Behind a proxy that ends TLS. A false claim only makes the claimant's own cookie stricter.
        http.Request.IsHttps |= http.Request.Headers["X-Forwarded-Proto"] == "https";
        http.Response.Headers.ContentSecurityPolicy = ContentPolicy;
    }

    private static bool IsAboutTheVisitor(RefusedException refused, HttpContext http, bool isSignIn) =>
        refused.Status switch
        {
            StatusCodes.Status401Unauthorized => true,
            StatusCodes.Status403Forbidden => http.User.Identity?.IsAuthenticated == true,
            StatusCodes.Status429TooManyRequests => isSignIn,
            _ => false,
        };

    private static async Task<string?> KeyInFormAsync(HttpRequest request)
    {
        try
        {
            var form = request is { HasFormContentType: true, ContentLength: <= MaxFormBytes }
                ? await request.ReadFormAsync()
                : null;
            var key = form?["key"].ToString().Trim();
            return key.AsSpan().ContainsAnyExceptInRange('!', '~') ? null : key;
        }
        catch (Exception malformed) when (malformed is InvalidDataException or IOException)
        {
            return null;
        }
    }
}

/// <summary>The request's credential came from this session.</summary>
internal sealed record SessionInUse(string Cookie);
