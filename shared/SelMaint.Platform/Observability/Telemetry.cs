using System.Diagnostics;

namespace SelMaint.Platform.Observability;

/// <summary>The one source of SelMaint's own spans, and the name of its meter.</summary>
public static class Telemetry
{
    public const string Name = "SelMaint";

    public static ActivitySource Source { get; } = new(Name);

    /// <summary>Starts a span in the trace that travelled with a message or a grain call.</summary>
    public static Activity? Continue(string name, ActivityKind kind, string? traceParent) =>
        Source.StartActivity(
            name,
            kind,
            ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent) ? parent : default
        );

    public static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}
