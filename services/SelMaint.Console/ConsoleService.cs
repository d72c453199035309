using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Radzen;
using SelMaint.Console.Api;
using SelMaint.Console.Plans;
using SelMaint.Console.SignIn;
using SelMaint.Console.Site;
using SelMaint.Contracts.Api.Client;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Console;

/// <summary>
/// The operations centre's pages. All that they show and do goes through the API, in the name of whoever is signed in.
/// </summary>
public sealed class ConsoleService : IService, IPages
{
    /// <summary>The most that a browser may send at once, which bounds the text of a design.</summary>
    internal const int MaxMessageBytes = 2 << 20;

    public string Role => "console";

    public IReadOnlyList<QueueBinding> Bindings => [];

    public IReadOnlyList<string> TransientTables { get; } = ["console_sessions", "console_page_keys"];

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings)
    {
        var services = builder.Services;
        services
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = MaxMessageBytes);
        services.AddRadzenComponents();
        services
            .AddSingleton<OwnApi>()
            .AddScoped<IApiTransport, VisitorTransport>()
            .AddScoped<ApiClient>()
            .AddScoped<PrerenderedAnswers>()
            .AddScoped<DesignUnits>()
            .AddScoped<Announcer>()
            .AddScoped<WhatIf>();
        services.AddSharedPageKeys();
        services.AddSignIn(settings.Access.Oidc);
    }

    public void MapRoutes(IEndpointRouteBuilder api) { }

    public void UseBeforeAccess(IApplicationBuilder app) => app.UseMiddleware<BrowserRequests>();

    public void MapPages(WebApplication app)
    {
        app.Use(Visitor.RememberAsync);
        var pages = app.MapGroup("").WithMetadata(new BrowserRoute());
        StaticFiles.Map(pages);
        SignInRoutes.Map(pages);

        // No form posts to these routes, and BrowserRequests turns away other sites.
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = null)
            .WithMetadata(new BrowserRoute())
            .DisableAntiforgery()
            .Needs(Scope.Read);
    }
}
