using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Observability;
using Yarp.ReverseProxy.Forwarder;

namespace SelMaint.Platform.Cluster;

/// <summary>Marks a route as belonging to one service.</summary>
internal sealed record ServedBy(IService Service);

internal static class ForwardingSetup
{
    public static void AddForwarding(this IServiceCollection services, ServerSettings settings)
    {
        if (settings.Cluster is not null)
        {
            services.AddHttpForwarder().AddSingleton<Forwarding>().AddSingleton<InstanceDirectory>();
            services
                .AddHostedService(provider => provider.GetRequiredService<InstanceDirectory>())
                .AddHostedService<FrozenSessions>();
            services.AddReadiness<InstanceDirectory>("announced", directory => Task.FromResult(directory.IsAnnounced));
        }
    }

    public static void UseForwarding(this WebApplication app, ServerSettings settings)
    {
        if (settings.Cluster is not null)
        {
            app.UseMiddleware<Forwarding>();
        }
    }
}

/// <summary>
/// Passes a request for a service that runs elsewhere to a live copy of it, which makes any process the base URL of
/// all.
/// </summary>
internal sealed class Forwarding(
    ServiceCatalog services,
    InstanceDirectory directory,
    IHttpForwarder forwarder,
    ServerSettings settings
) : IMiddleware, IDisposable
{
    private const string ForwardedHeader = "SelMaint-Forwarded";

    private readonly ForwarderRequestConfig request = new()
    {
        ActivityTimeout = settings.SolveTimeLimit + TimeSpan.FromSeconds(30),
        Version = HttpVersion.Version11,
    };

    private readonly HttpMessageInvoker client = new(
        PeerHandler.For(settings, connectTimeout: TimeSpan.FromSeconds(2))
    );

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (
            context.GetEndpoint()?.Metadata.GetMetadata<ServedBy>()?.Service is not { } service
            || services.Local.Contains(service)
        )
        {
            await next(context);
            return;
        }

        // One hop only: an address that has changed hands must not start a loop.
        if (!context.Request.Headers.TryAdd(ForwardedHeader, "1") || !await TryForwardAsync(context, service.Role))
        {
            throw new UnavailableException($"No {service.Role} service is answering.");
        }
    }

    public void Dispose() => client.Dispose();

    // A request that never got a connection is safe to repeat elsewhere, and so is one that only reads.
    private static bool MayRepeat(HttpContext http) =>
        HttpMethods.IsGet(http.Request.Method)
        || (http.GetForwarderErrorFeature()?.Exception as HttpRequestException)?.HttpRequestError
            is HttpRequestError.ConnectionError
                or HttpRequestError.SecureConnectionError;

    private async Task<bool> TryForwardAsync(HttpContext http, string role)
    {
        http.Request.Headers.TraceParent = Activity.Current?.Id ?? http.Request.Headers.TraceParent;
        var tried = new HashSet<string>();
        foreach (var lookAgain in (bool[])[false, true])
        {
            if (lookAgain)
            {
                await directory.RefreshAsync();
            }

            var urls = directory.UrlsOf(role);
            Random.Shared.Shuffle(urls);
            foreach (var url in urls.Where(tried.Add))
            {
                if (await SendAsync(http, role, url) == ForwarderError.None || http.Response.HasStarted)
                {
                    return true;
                }

                http.Response.StatusCode = StatusCodes.Status200OK;
                if (!MayRepeat(http))
                {
                    return false;
                }
            }
        }

        return false;
    }

    private async Task<ForwarderError> SendAsync(HttpContext http, string role, string url)
    {
        using var over = new CancellationTokenSource();
        var sending = forwarder.SendAsync(http, url, client, request, ExactTarget.Instance, over.Token).AsTask();
        await Task.WhenAny(sending, directory.WhenGoneAsync(role, url, over.Token));
        await over.CancelAsync();
        return await sending;
    }

    /// <summary>Keeps the path as the client escaped it, since ids may hold slashes and percent signs.</summary>
    private sealed class ExactTarget : HttpTransformer
    {
        public static readonly ExactTarget Instance = new();

        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext,
            HttpRequestMessage proxyRequest,
            string destinationPrefix,
            CancellationToken cancellationToken
        )
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            if (httpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget is ['/', ..] target)
            {
                proxyRequest.RequestUri = new Uri(
                    destinationPrefix + target,
                    new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
                );
            }
        }
    }
}
