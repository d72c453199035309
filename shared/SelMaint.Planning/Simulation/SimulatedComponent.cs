using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Simulation;

/// <summary>A component in the course of a run.</summary>
/// <param name="CycleHazard">Gathered since its last action, as the fleet counts it for alerts.</param>
/// <param name="SinceService">The usage since an action last reduced its age.</param>
internal readonly record struct SimulatedComponent(ComponentState State, double CycleHazard, double SinceService)
{
    public SimulatedComponent After(MaintenanceAction action) =>
        new(action.Effect.Apply(State), 0, action.Effect.ResetsCondition(State) ? 0 : SinceService);
}

/// <summary>An action on the component at a position, with what it costs and takes there.</summary>
internal readonly record struct Job(int Position, MaintenanceAction Action, double Cost, double Duration);

/// <param name="Cost">In full: with labour, set-up, crew and overrun.</param>
internal sealed record BreakWork(IReadOnlyList<Job> Jobs, double Cost)
{
    public static BreakWork None { get; } = new([], 0);
}

/// <summary>A strategy. It is asked by several runs at once.</summary>
internal interface IBreakRule
{
    BreakWork Decide(SimulatedComponent[] components);
}
