using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Designs;

/// <summary>
/// One version of a design, shared by all its assets. Users write it as a problem file, but it poses no problem until
/// <see cref="ProblemFor"/> joins it with an asset's state.
/// </summary>
public sealed class Design(string id, long version, Problem file)
{
    private readonly Dictionary<string, int> positions = file
        .Components.Index()
        .ToDictionary(each => each.Item.Id, each => each.Index);

    private readonly ComponentType[] typeAt = [.. file.Components.Select(component => file.Types[component.Type])];

    public string Id => id;

    public long Version => version;

    /// <summary>As it is stored and shown.</summary>
    public Problem File => file;

    /// <summary>Each in the state in which a new asset starts.</summary>
    public IReadOnlyList<Component> Components => file.Components;

    public IReadOnlyDictionary<string, ComponentType> Types => file.Types;

    /// <summary>
    /// Whether a threshold is still being worked out. The version that has it will recompute the assets.
    /// </summary>
    internal bool AwaitsThresholds { get; } = file.Types.Values.Any(type => type.AwaitsThreshold());

    /// <summary>Whether plans depend on such a threshold, and so must wait for it.</summary>
    internal bool HoldsPlans { get; } = file.Types.Values.Any(type => type.AwaitsThreshold() && type.Policy!.Enforce);

    public bool TryFind(string component, out int position) => positions.TryGetValue(component, out position);

    public ComponentType TypeAt(int position) => typeAt[position];

    /// <summary>The solver's input for a break at which the components are in these states.</summary>
    internal Problem ProblemFor(IReadOnlyList<Component> components, NextMission? next = null)
    {
        var problem = file with { Components = components };
        return next?.ApplyTo(problem) ?? problem;
    }

    internal bool Allows(NextMission next)
    {
        try
        {
            next.ApplyTo(file);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    internal bool AwaitsThresholdOf(string component) =>
        AwaitsThresholds && TryFind(component, out var position) && TypeAt(position).AwaitsThreshold();
}
