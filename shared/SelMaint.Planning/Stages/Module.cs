using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// A part of the structure that fails independently of the rest, so that only its own chance of failing matters outside
/// it.
/// </summary>
internal abstract record Module
{
    /// <summary>Whether anything in it can fail the system other than through the structure.</summary>
    public abstract bool Propagates { get; }
}

/// <summary>One component.</summary>
/// <param name="CanPropagate">
/// Whether its two clocks must be told apart, which they need not be if the system fails with it anyway.
/// </param>
/// <param name="Class">Its class among the dependents of its module's competition, or −1.</param>
internal sealed record ComponentModule(int Component, bool CanPropagate, int Class = -1) : Module
{
    public override bool Propagates => CanPropagate;
}

/// <summary>Modules joined by a decision diagram, which has a layer for each.</summary>
internal sealed record CompositeModule(
    Module[] Parts,
    DecisionDiagram Diagram,
    CompetingFailures? CompetingFailures = null
) : Module
{
    public override bool Propagates { get; } =
        CompetingFailures is not null || Array.Exists(Parts, part => part.Propagates);
}

/// <summary>
/// The triggers of a composite module whose time of failure matters. Their states are the first that its diagram asks
/// for.
/// </summary>
internal sealed record CompetingFailures(int[] Triggers, CompetingFailureModel Model);
