namespace SelMaint.Planning.Simulation;

/// <summary>The cheapest action on each failed component, of those that would fit the break alone.</summary>
internal static class Repairs
{
    /// <summary>All that fit, those that the system cannot set out without coming first.</summary>
    public static BreakWork All(SimulatedSystem system, BreakLimits limits, SimulatedComponent[] components)
    {
        var repairs = Cheapest(system, limits, components);
        return limits.Admit(repairs) ?? limits.Fill(Needed(system, limits, components), repairs);
    }

    /// <summary>
    /// Just enough for the system to set out, as far as they fit. The dearest are done without first.
    /// </summary>
    public static BreakWork Needed(SimulatedSystem system, BreakLimits limits, SimulatedComponent[] components)
    {
        var repairs = Cheapest(system, limits, components);
        for (var index = repairs.Count - 1; index >= 0; index--)
        {
            if (system.WorksAfter(components, repairs.Where((_, other) => other != index)))
            {
                repairs.RemoveAt(index);
            }
        }

        return limits.Admit(repairs) ?? limits.Fill(BreakWork.None, repairs);
    }

    private static List<Job> Cheapest(SimulatedSystem system, BreakLimits limits, SimulatedComponent[] components) =>
        [
            .. Enumerable
                .Range(0, components.Length)
                .Where(position => !components[position].State.Working)
                .SelectMany(position =>
                    system.JobsFor(components, position).Where(job => limits.Admit([job]) is not null).Take(1)
                )
                .OrderBy(system.PriceOf),
        ];
}
