namespace SelMaint.Planning.Simulation;

/// <summary>
/// The work that no rule goes without: first what the hard limits require, then the cheapest action on each failed
/// component, of those that would fit the break alone.
/// </summary>
internal static class Repairs
{
    /// <summary>All that fit, those that the system cannot set out without coming first.</summary>
    public static BreakWork All(SimulatedSystem system, BreakLimits limits, SimulatedComponent[] components)
    {
        var repairs = Cheapest(system, limits, components);
        var resets = Resets(system, limits, components);
        return limits.Admit([.. resets.Jobs, .. repairs]) ?? limits.Fill(Needed(system, limits, components), repairs);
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

        var resets = Resets(system, limits, components);
        return limits.Admit([.. resets.Jobs, .. repairs]) ?? limits.Fill(resets, repairs);
    }

    // The cheapest on each component; the quickest where those do not fit together; failing that, as many as fit.
    private static BreakWork Resets(SimulatedSystem system, BreakLimits limits, SimulatedComponent[] components)
    {
        var choices = system
            .Overdue(components)
            .Select(position => Fitting(system, limits, components, position).ToList())
            .Where(jobs => jobs.Count > 0)
            .ToList();
        var cheapest = choices.ConvertAll(jobs => jobs[0]);
        var quickest = choices.ConvertAll(jobs => jobs.MinBy(job => job.Duration));
        return limits.Admit(cheapest) ?? limits.Admit(quickest) ?? limits.Fill(BreakWork.None, cheapest);
    }

    private static IEnumerable<Job> Fitting(
        SimulatedSystem system,
        BreakLimits limits,
        SimulatedComponent[] components,
        int position
    ) => system.JobsFor(components, position).Where(job => limits.Admit([job]) is not null);

    private static List<Job> Cheapest(SimulatedSystem system, BreakLimits limits, SimulatedComponent[] components) =>
        [
            .. Enumerable
                .Range(0, components.Length)
                .Where(position => !components[position].State.Working)
                .SelectMany(position => Fitting(system, limits, components, position).Take(1))
                .OrderBy(system.PriceOf),
        ];
}
