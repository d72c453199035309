using SelMaint.Cbm;
using SelMaint.Console;
using SelMaint.Dispatch;
using SelMaint.Fleet;
using SelMaint.Ingest;
using SelMaint.Planner;
using SelMaint.Platform.Hosting;

namespace SelMaint.Host.Serving;

internal static class Services
{
    /// <summary>Every service of the product, in the order that a fact passes through them.</summary>
    public static IReadOnlyList<IService> All { get; } =
    [
        new IngestService(),
        new FleetService(),
        new CbmService(),
        new PlannerService(),
        new DispatchService(),
        new ConsoleService(),
    ];
}
