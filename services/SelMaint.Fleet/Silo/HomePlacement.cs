using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace SelMaint.Fleet.Silo;

[GenerateSerializer, Immutable]
internal sealed class HomePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class HomePlacementAttribute() : PlacementAttribute(new HomePlacement());

/// <summary>
/// Gives each asset a home silo by rendezvous hashing: the spread is even, and a silo that joins or leaves moves only
/// its own share.
/// </summary>
internal sealed class HomeDirector(IClusterMembershipService membership, ILocalSiloDetails local) : IPlacementDirector
{
    // Moving costs a replay, so after a silo joins its assets come over a few at a time.
    private const double MoveChance = 0.2;

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy,
        PlacementTarget target,
        IPlacementContext context
    ) => Task.FromResult(HomeOf(target.GrainIdentity.Key.ToString(), context.GetCompatibleSilos(target))!);

    public bool ShouldMove(string asset)
    {
        var members = membership.CurrentSnapshot.Members;
        return members.Count > 1
            && Random.Shared.NextDouble() < MoveChance
            && !local.SiloAddress.Equals(
                HomeOf(
                    asset,
                    members
                        .Values.Where(member => member.Status == SiloStatus.Active)
                        .Select(member => member.SiloAddress)
                )
            );
    }

    private static SiloAddress? HomeOf(string asset, IEnumerable<SiloAddress> silos) =>
        silos.MaxBy(silo => StableHash.ComputeHash($"{asset}\n{silo.ToParsableString()}"));
}
