using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Simulation;

/// <summary>A component in the course of a run.</summary>
/// <param name="CycleHazard">Gathered since its last action, as the fleet counts it for alerts.</param>
/// <param name="SinceService">The usage since an action last reduced its age.</param>
internal readonly record struct SimulatedComponent(ComponentState State, double CycleHazard, double SinceService)
{
    /// <summary>What it has consumed of each hard limit of its type.</summary>
    public (HardLimit Limit, double Amount)[] Used { get; init; } = [];

    public SimulatedComponent After(MaintenanceAction action) =>
        new(
            action.Apply(State),
            action.Inspection ? CycleHazard : 0,
            action.Effect.ResetsCondition(State) ? 0 : SinceService
        )
        {
            Used = UsedAfter(action),
        };

    /// <summary>The days pass whether it works or not.</summary>
    public (HardLimit Limit, double Amount)[] UsedAfter(double usage, double days) =>
        Used.Length == 0
            ? Used
            : Array.ConvertAll(Used, used => (used.Limit, used.Amount + (used.Limit.Days is null ? usage : days)));

    private (HardLimit Limit, double Amount)[] UsedAfter(MaintenanceAction action) =>
        Used.Length == 0
            ? Used
            : Array.ConvertAll(Used, used => (used.Limit, used.Limit.IsResetBy(action) ? 0 : used.Amount));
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

    /// <param name="later">How many missions of the run follow the next one.</param>
    BreakWork Decide(SimulatedComponent[] components, int later) => Decide(components);
}
