using SelMaint.Reliability.Maintenance;

namespace SelMaint.Contracts.Problems;

/// <summary>The least that a threshold alert asks for.</summary>
public enum Recommendation
{
    /// <summary>An action that lowers the age, or renews.</summary>
    Service,

    /// <summary>An action that renews.</summary>
    Replace,
}

/// <param name="Type">A key of <see cref="Problem.Types"/>.</param>
public sealed record Component(string Id, string Type)
{
    /// <summary>Stands in <see cref="Allow"/> for leaving the component alone.</summary>
    public const string NoAction = "none";

    public ComponentState State { get; init; } = new();

    /// <summary>
    /// The ids of the actions it may get, or null for all. Without <see cref="NoAction"/> it must get one.
    /// </summary>
    public IReadOnlyList<string>? Allow { get; init; }

    /// <summary>
    /// What it has consumed of its type's limits, by their ids. <see cref="HardLimit.UsedBy"/> fills in the others.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Used { get; init; }

    /// <summary>What its open alert recommends. It binds a plan only under <see cref="Policy.Enforce"/>.</summary>
    public Recommendation? Alert { get; init; }
}
