using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Simulates assets of one design under the plans that they would get, a break and a mission at a time. A mission
/// ends where the system fails. It serves any number of threads.
/// </summary>
internal sealed class AssetSimulator
{
    private readonly SimulatedSystem system;
    private readonly OptimalRule oneBreak;
    private readonly IBreakRule rule;

    /// <summary>Learns the design first, if it looks ahead.</summary>
    /// <param name="options">For each plan of one break alone.</param>
    /// <param name="cancellation">Also ends any break that is being decided later.</param>
    /// <inheritdoc cref="LookAhead.Learn" path="/exception"/>
    public AssetSimulator(Problem design, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(design);
        system = new SimulatedSystem(design);
        oneBreak = new OptimalRule(system, new BreakLimits(design, cancellation), options ?? new(), cancellation);
        rule = LookAhead.AppliesTo(design)
            ? PolicyRule.LookingAhead(system, LookAhead.Learned(design, cancellation), oneBreak)
            : oneBreak;
    }

    public long BreaksWithoutPlan => oneBreak.BreaksWithoutPlan;

    /// <summary>An asset at a break. The same seed and run meet the same luck.</summary>
    /// <param name="components">The design's, in its order, in the asset's states.</param>
    /// <param name="cycleReliabilities">
    /// Of each component, from which enforced alerts follow. If left out, only those that are open count.
    /// </param>
    public SimulatedAsset Start(
        IReadOnlyList<Component> components,
        int seed,
        int run,
        IReadOnlyList<double>? cycleReliabilities = null
    )
    {
        ArgumentNullException.ThrowIfNull(components);
        if (!components.Select(each => each.Id).SequenceEqual(system.Problem.Components.Select(each => each.Id)))
        {
            throw new ArgumentException("The components must be the design's, in its order.", nameof(components));
        }

        var parts = system
            .Start(components)
            .Select(
                (part, position) =>
                    part with
                    {
                        CycleHazard = -Math.Log(
                            cycleReliabilities?[position] ?? (components[position].Alert is null ? 1 : 0)
                        ),
                    }
            );
        return new SimulatedAsset(system, rule, [.. parts], seed, run);
    }
}
