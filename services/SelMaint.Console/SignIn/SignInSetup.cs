using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using SelMaint.Console.Site;
using SelMaint.Platform.Access;

namespace SelMaint.Console.SignIn;

internal static partial class SignInSetup
{
    public static void AddSignIn(this IServiceCollection services, OidcSettings? oidc)
    {
        services.AddSingleton<Sessions>().AddSingleton<BrowserRequests>().AddScoped<Visitor>();
        if (oidc is { Client: { } client })
        {
            services.AddSingleton<TokenRenewal>();
            services.AddAuthentication().AddOpenIdConnect(options => Configure(options, oidc.Authority, client));
        }
    }

    // The authorization code flow with PKCE. What comes of it is only an access token, which the API then checks like
    // any other.
    private static void Configure(OpenIdConnectOptions options, Uri authority, OidcClient client)
    {
        options.Authority = authority.AbsoluteUri;
        options.ClientId = client.Id;
        options.ClientSecret = client.Secret;
        options.ResponseType = OpenIdConnectResponseType.Code;
        options.ResponseMode = OpenIdConnectResponseMode.Query;
        options.CallbackPath = SignInRoutes.Callback;
        options.RemoteSignOutPath = null;
        options.SignedOutCallbackPath = null;
        options.RequireHttpsMetadata = !authority.IsLoopback;
        options.BackchannelHttpHandler = new SocketsHttpHandler { UseProxy = !authority.IsLoopback };
        options.BackchannelTimeout = TimeSpan.FromSeconds(5);
        options.DisableTelemetry = true;
        options.Scope.Clear();
        foreach (var scope in client.Scopes.Prepend(OpenIdConnectScope.OpenId).Distinct())
        {
            options.Scope.Add(scope);
        }

        foreach (var cookie in (CookieBuilder[])[options.CorrelationCookie, options.NonceCookie])
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        options.Events.OnTokenValidated = validated =>
        {
            validated.HttpContext.Features.Set(
                Credential.From(validated.TokenEndpointResponse!, DateTimeOffset.UtcNow)
            );
            return Task.CompletedTask;
        };
        options.Events.OnTicketReceived = async received =>
        {
            var http = received.HttpContext;
            await http
                .RequestServices.GetRequiredService<Sessions>()
                .StartAsync(http, http.Features.Get<Credential>()!);
            http.Response.Redirect(received.ReturnUri ?? "/");
            received.HandleResponse();
        };
        options.Events.OnRemoteFailure = failed =>
        {
            var cause = failed.Failure?.Data["error"] as string ?? failed.Failure?.GetType().Name;
            LogFailed(failed.HttpContext.RequestServices.GetRequiredService<ILogger<Sessions>>(), cause);
            failed.Response.Redirect(Links.SignIn(failed.Properties?.RedirectUri, SignInFailure.Authority));
            failed.HandleResponse();
            return Task.CompletedTask;
        };
    }

    [LoggerMessage(LogLevel.Warning, "A sign-in through the authority failed: {Cause}")]
    private static partial void LogFailed(ILogger logger, string? cause);
}
