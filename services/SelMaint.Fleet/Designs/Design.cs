using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;

namespace SelMaint.Fleet.Designs;

/// <summary>One version of a design, shared by all its assets.</summary>
internal sealed class Design(string id, long version, Problem problem)
{
    private readonly Dictionary<string, int> positions = problem
        .Components.Index()
        .ToDictionary(each => each.Item.Id, each => each.Index);

    public string Id => id;

    public long Version => version;

    public Problem Problem => problem;

    public int ComponentCount => problem.Components.Count;

    /// <summary>
    /// Whether a threshold is still being worked out. The version that has it will recompute the assets.
    /// </summary>
    public bool AwaitsThresholds { get; } = problem.Types.Values.Any(type => type.AwaitsThreshold());

    /// <summary>Whether plans depend on such a threshold, and so must wait for it.</summary>
    public bool HoldsPlans { get; } =
        problem.Types.Values.Any(type => type.Policy is { Threshold: null, Enforce: true });

    public bool AwaitsThresholdOf(string component) =>
        AwaitsThresholds && TryFind(component, out var position) && TypeAt(position).AwaitsThreshold();

    public bool TryFind(string component, out int position) => positions.TryGetValue(component, out position);

    public ComponentType TypeAt(int position) => problem.Types[problem.Components[position].Type];
}
