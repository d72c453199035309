using SelMaint.Domain.Plans;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet;

/// <summary>Writes the message of a mission's end, which is most of what a first one costs here.</summary>
internal sealed class FleetWarmUp(Store store, ServerSettings settings) : WarmUp(store, settings)
{
    protected override Task RunRoundAsync(int round, CancellationToken stopping) =>
        Task.Run(() => Stored.Json(SampleMission.Of(round)), stopping);
}
