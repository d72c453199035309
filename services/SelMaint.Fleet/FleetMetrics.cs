using System.Diagnostics.Metrics;
using SelMaint.Platform.Observability;

namespace SelMaint.Fleet;

internal sealed class FleetMetrics
{
    public FleetMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(Telemetry.Name);
        FactsStored = meter.CreateCounter<long>(
            "selmaint.facts.stored",
            "{fact}",
            "New facts committed to their assets"
        );
        ActiveAssets = meter.CreateUpDownCounter<long>(
            "selmaint.assets.active",
            "{asset}",
            "Assets held in this silo's memory"
        );
    }

    public Counter<long> FactsStored { get; }

    public UpDownCounter<long> ActiveAssets { get; }
}
