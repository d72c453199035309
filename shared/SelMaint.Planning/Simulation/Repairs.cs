namespace SelMaint.Planning.Simulation;

/// <summary>The cheapest action on each failed component, of those that would fit the break alone.</summary>
internal static class Repairs
{
    /// <summary>All that fit, those that the system cannot set out without coming first.</summary>
    public static BreakWork All(SimulatedSystem system, BreakLimits limits, Part[] parts)
    {
        var repairs = Cheapest(system, limits, parts);
        return limits.Admit(repairs) ?? limits.Fill(Needed(system, limits, parts), repairs);
    }

    /// <summary>
    /// Just enough for the system to set out, as far as they fit. The dearest are done without first.
    /// </summary>
    public static BreakWork Needed(SimulatedSystem system, BreakLimits limits, Part[] parts)
    {
        var repairs = Cheapest(system, limits, parts);
        for (var index = repairs.Count - 1; index >= 0; index--)
        {
            if (system.WorksAfter(parts, repairs.Where((_, other) => other != index)))
            {
                repairs.RemoveAt(index);
            }
        }

        return limits.Admit(repairs) ?? limits.Fill(BreakWork.None, repairs);
    }

    private static List<Job> Cheapest(SimulatedSystem system, BreakLimits limits, Part[] parts) =>
        [
            .. Enumerable
                .Range(0, parts.Length)
                .Where(position => !parts[position].State.Working)
                .SelectMany(position =>
                    system.JobsFor(parts, position).Where(job => limits.Admit([job]) is not null).Take(1)
                )
                .OrderBy(system.PriceOf),
        ];
}
