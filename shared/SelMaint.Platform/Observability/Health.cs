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
/// Ready means that it can do its work now: it reaches the database and the broker, the disk has room, and its
/// services have started.
/// </summary>
public static class Health
{
    private const string Cause = "cause";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    /// <summary>Makes readiness depend on a condition.</summary>
    public static void AddReadiness<TPart>(
        this IServiceCollection services,
        string name,
        Func<TPart, Task<bool>> isReady
    )
        where TPart : notnull =>
        services.AddCheck<TPart>(name, async part =>
            await isReady(part) ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy()
        );

    /// <summary>Makes readiness depend on there being no fault. Its wording is shown to anyone who asks.</summary>
    internal static void AddFaultCheck<TPart>(
        this IServiceCollection services,
        string name,
        Func<TPart, string?> faultOf
    )
        where TPart : notnull =>
        services.AddCheck<TPart>(name, part =>
            Task.FromResult(
                faultOf(part) is { } fault
                    ? HealthCheckResult.Unhealthy(data: new Dictionary<string, object> { [Cause] = fault })
                    : HealthCheckResult.Healthy()
            )
        );

    internal static void AddHealth(this IServiceCollection services)
    {
        services.AddReadiness<Store>("database", async store => await store.FirstOrDefaultAsync<long>("SELECT 1") == 1);
        services.AddFaultCheck<Store>("disk", store => store.DiskFault is null ? null : Store.DiskIsFull);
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

    private static void AddCheck<TPart>(
        this IServiceCollection services,
        string name,
        Func<TPart, Task<HealthCheckResult>> check
    )
        where TPart : notnull =>
        services
            .AddHealthChecks()
            .Add(
                new HealthCheckRegistration(
                    name,
                    provider => new Check(() => check(provider.GetRequiredService<TPart>())),
                    HealthStatus.Unhealthy,
                    null
                )
            );

    // Anyone may ask, so the answer holds only causes in our own words, and no error that could name an address.
    private static Task WriteAsync(HttpContext http, HealthReport report) =>
        http.Response.WriteAsJsonAsync(
            new
            {
                Status = Word(report.Status),
                Checks = report.Entries.ToDictionary(
                    entry => entry.Key == "masstransit-bus" ? "consumers" : entry.Key,
                    entry => Word(entry.Value.Status)
                ),
                Causes = CausesIn(report),
            },
            ContractJson.Options
        );

    private static Dictionary<string, object>? CausesIn(HealthReport report)
    {
        var causes = report
            .Entries.Where(entry => entry.Value.Data.ContainsKey(Cause))
            .ToDictionary(entry => entry.Key, entry => entry.Value.Data[Cause]);
        return causes.Count == 0 ? null : causes;
    }

    private static string Word(HealthStatus status) => status == HealthStatus.Healthy ? "up" : "down";

    private sealed class Check(Func<Task<HealthCheckResult>> check) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        ) => await check().WaitAsync(LongestWait, cancellationToken);
    }
}
