using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using SelMaint.Contracts;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Observability;

/// <summary>
/// Live means that restarting the process would not help; one whose background work has died ends itself.
/// Ready means that it can do its work now: it reaches the database and the broker, and its services have started.
/// </summary>
public static class Health
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    /// <summary>Makes readiness depend on a condition.</summary>
    public static void AddReadiness<TPart>(
        this IServiceCollection services,
        string name,
        Func<TPart, Task<bool>> isReady
    )
        where TPart : notnull =>
        services
            .AddHealthChecks()
            .Add(
                new HealthCheckRegistration(
                    name,
                    provider => new Check(() => isReady(provider.GetRequiredService<TPart>())),
                    HealthStatus.Unhealthy,
                    null
                )
            );

    internal static void AddHealth(this IServiceCollection services)
    {
        services.AddReadiness<Store>("database", async store => await store.FirstOrDefaultAsync<long>("SELECT 1") == 1);
        services.AddReadiness<IBroker>("broker", broker => Task.FromResult(broker.IsUp));
    }

    internal static void MapHealth(this IEndpointRouteBuilder routes)
    {
        routes.MapHealthChecks(
            "/health/live",
            new HealthCheckOptions { Predicate = _ => false, ResponseWriter = WriteAsync }
        );
        routes.MapHealthChecks(
            "/health/ready",
            new HealthCheckOptions
            {
                ResponseWriter = WriteAsync,
                ResultStatusCodes = { [HealthStatus.Degraded] = StatusCodes.Status503ServiceUnavailable },
            }
        );
    }

    // Anyone may ask, so the answer holds no addresses or causes.
    private static Task WriteAsync(HttpContext http, HealthReport report) =>
        http.Response.WriteAsJsonAsync(
            new
            {
                Status = Word(report.Status),
                Checks = report.Entries.ToDictionary(
                    entry => entry.Key == "masstransit-bus" ? "consumers" : entry.Key,
                    entry => Word(entry.Value.Status)
                ),
            },
            ContractJson.Options
        );

    private static string Word(HealthStatus status) => status == HealthStatus.Healthy ? "up" : "down";

    private sealed class Check(Func<Task<bool>> isReady) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        ) =>
            await isReady().WaitAsync(LongestWait, cancellationToken)
                ? HealthCheckResult.Healthy()
                : HealthCheckResult.Unhealthy();
    }
}
