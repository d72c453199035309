using SelMaint.Contracts.Facts;
using SelMaint.Fleet.Components;

namespace SelMaint.Fleet.History;

/// <summary>What a run of facts means for the components, in order.</summary>
internal sealed class Passage
{
    public List<Moment> Rises { get; } = [];

    /// <summary>By the component's position in the design.</summary>
    public Dictionary<int, List<ComponentEvent>> Events { get; } = [];

    /// <summary>Each is the end of a mission or, without one, a checkpoint just before its instant.</summary>
    public List<(Moment At, MeterState Meter, Fact? MissionEnd)> Snapshots { get; } = [];
}
