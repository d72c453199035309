using Orleans.GrainDirectory;

namespace SelMaint.Fleet.Silo;

/// <summary>
/// The directory of component grains, which records nothing. Only its asset ever calls a component, always on its own
/// silo, and a copy left on another is told apart by its lease. So a million grains need no registration with the rest
/// of the cluster.
/// </summary>
internal sealed class BesideItsAsset : IGrainDirectory
{
    public const string Name = "beside its asset";

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task<GrainAddress?> Register(GrainAddress address, GrainAddress? previousAddress) => Register(address);

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}
