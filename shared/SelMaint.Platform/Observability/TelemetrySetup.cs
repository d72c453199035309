using System.Collections;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Observability;

/// <summary>Logs on standard error, Prometheus metrics, and OTLP export where an endpoint is configured.</summary>
internal static class TelemetrySetup
{
    private const string EndpointVariable = "OTEL_EXPORTER_OTLP_ENDPOINT";

    private static readonly string[] Repetitive =
    [
        "Microsoft.Extensions.Hosting",
        "Microsoft.Extensions.Diagnostics.HealthChecks",
        "Orleans.Messaging",
        "Polly",
    ];

    public static void AddTelemetry(
        this WebApplicationBuilder builder,
        ServerSettings settings,
        ServiceCatalog services
    )
    {
        AddLogging(builder.Logging, settings);
        builder.Configuration.AddInMemoryCollection(
            Environment
                .GetEnvironmentVariables()
                .Cast<DictionaryEntry>()
                .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value))
                .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal))
        );
        var name =
            services.Local.Count == services.All.Count
                ? "selmaint"
                : $"selmaint-{string.Join('-', services.Local.Select(service => service.Role))}";
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Telemetry.Name)
                    .AddAspNetCoreInstrumentation()
                    .AddRuntimeInstrumentation()
                    .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0)
            );
        if (!string.IsNullOrEmpty(builder.Configuration[EndpointVariable]))
        {
            telemetry
                .WithTracing(tracing =>
                    tracing
                        .AddSource(Telemetry.Name)
                        .AddAspNetCoreInstrumentation(server =>
                            server.Filter = http => http.Request.Path.StartsWithSegments("/v1")
                        )
                )
                .WithLogging()
                .UseOtlpExporter();
        }
    }

    private static void AddLogging(ILoggingBuilder logging, ServerSettings settings)
    {
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        logging.Configure(options =>
            options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId
        );
        if (settings.JsonLogs)
        {
            logging.AddJsonConsole(json =>
            {
                json.IncludeScopes = true;
                json.UseUtcTimestamp = true;
                json.TimestampFormat = "O";
            });
        }
        else
        {
            logging.AddSimpleConsole(text =>
            {
                text.SingleLine = true;
                text.TimestampFormat = "HH:mm:ss ";
            });
        }

        // The libraries report outages at length and once per attempt; our own log says each once.
        var verbose = settings.LogLevel < LogLevel.Information;
        logging
            .SetMinimumLevel(verbose ? LogLevel.Information : LogLevel.Error)
            .AddFilter(Telemetry.Name, settings.LogLevel);
        if (!verbose)
        {
            Array.ForEach(Repetitive, category => logging.AddFilter(category, LogLevel.None));
        }
    }
}
