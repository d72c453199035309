using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Simultaneous work. A task's load is one over the number of tasks like it that would just be in time together. By
/// Hölder's inequality the loads of a plan that is in time add up to at most 1, and in a break of fixed length that is
/// also enough.
/// </summary>
internal sealed class SimultaneousRandomTasks(MaintenanceBreak maintenanceBreak, int components, SolveEffort effort)
    : RandomTaskTimes(maintenanceBreak, components, effort)
{
    private readonly Dictionary<double, double> loads = new() { [0] = 0 };

    public override bool TasksMatter => !BreakLength.IsFixed;

    public override double Load(double duration)
    {
        if (!loads.TryGetValue(duration, out var load))
        {
            load = Math.Min(1, ShareOfAllowed(duration));
            load =
                TasksMatter && load > 1e-15
                    ? Math.Min(1, (1 - 1e-8) / Largest(copies => Chance.Lateness((duration, copies)), 1 / load))
                    : load;
            load = load > 1e-15 ? load : 0;
            loads[duration] = load;
        }

        return load;
    }

    public override double LoadCap(int people, double step) => 1;

    public override Staffing Staff(double[] durations) =>
        IsInTime(Chance.Lateness(durations)) ? new(1, CostPerPerson, double.PositiveInfinity) : default;
}
