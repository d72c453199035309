using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;
using SelMaint.Platform.Observability;

namespace SelMaint.Platform.Access;

/// <summary>Puts authentication, the rate limit and authorisation in front of every route.</summary>
internal static class AccessSetup
{
    private const string OpenApiScheme = "bearer";

    public static void AddAccess(this WebApplicationBuilder builder, AccessSettings settings)
    {
        var services = builder.Services;
        services
            .AddSingleton<Throttle>()
            .AddSingleton<KeyRing>()
            .AddHostedService(provider => provider.GetRequiredService<KeyRing>());
        services.AddReadiness<KeyRing>("keys", keys => Task.FromResult(keys.IsLoaded));

        // AddAuthentication would also write data-protection keys to the home folder, which only the console needs and
        // keeps elsewhere.
        services
            .AddAuthenticationCore(options => options.DefaultScheme = CallerAuthentication.SchemeName)
            .AddWebEncoders();
        var authentication = new AuthenticationBuilder(services).AddScheme<
            AuthenticationSchemeOptions,
            CallerAuthentication
        >(CallerAuthentication.SchemeName, null);
        if (settings.Oidc is { } oidc)
        {
            OidcTokens.AddTo(authentication, oidc);
        }

        // Where no scope is declared, all that a caller can get is routing's own 404 or 405.
        services
            .AddAuthorizationBuilder()
            .AddFallbackPolicy("undeclared", policy =>
                policy
                    .RequireAuthenticatedUser()
                    .RequireAssertion(request =>
                        request.Resource is HttpContext http && http.GetEndpoint() is not RouteEndpoint
                    )
            );

        if (settings.Certificate is { } certificate)
        {
            builder.WebHost.ConfigureKestrel(kestrel => kestrel.ConfigureHttpsDefaults(certificate.PresentWith));
        }

        // These quote whole URLs, where a caller may have put a key by mistake, or parts of tokens.
        foreach (
            var category in (string[])
                ["Microsoft.AspNetCore.Hosting.Diagnostics", "Microsoft.AspNetCore.Authentication", "Yarp"]
        )
        {
            builder.Logging.AddFilter(category, LogLevel.Critical);
        }

        services.ConfigureAll<OpenApiOptions>(DescribeScopes);
    }

    public static void UseAccess(this WebApplication app) =>
        app.UseAuthentication().UseMiddleware<Throttle>().UseAuthorization();

    private static void DescribeScopes(OpenApiOptions openApi)
    {
        openApi.AddDocumentTransformer(
            (document, _, _) =>
            {
                document.AddComponent<IOpenApiSecurityScheme>(
                    OpenApiScheme,
                    new OpenApiSecurityScheme
                    {
                        Type = SecuritySchemeType.Http,
                        Scheme = "bearer",
                        Description =
                            "An API key or an OIDC access token. The scope admin stands for every other. "
                            + "A server with neither needs none.",
                    }
                );
                return Task.CompletedTask;
            }
        );
        openApi.AddOperationTransformer(
            (operation, context, _) =>
            {
                if (
                    context.Description.ActionDescriptor.EndpointMetadata.OfType<NeededScope>().LastOrDefault() is
                    { } needed
                )
                {
                    operation.Security =
                    [
                        new()
                        {
                            [new OpenApiSecuritySchemeReference(OpenApiScheme, context.Document)] =
                            [
                                needed.Scope.Name(),
                            ],
                        },
                    ];
                }

                return Task.CompletedTask;
            }
        );
    }
}
