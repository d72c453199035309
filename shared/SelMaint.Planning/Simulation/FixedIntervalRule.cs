using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Repairs what has failed, then does what is due, the most overdue first. With no intervals it is repair on failure.
/// </summary>
internal sealed class FixedIntervalRule(
    SimulatedSystem system,
    BreakLimits limits,
    IReadOnlyList<FixedInterval> intervals
) : IBreakRule
{
    // Sums of mission lengths may fall short of an interval that they equal.
    private const double Rounding = 1e-9;

    // The candidates for tuning: from very frequent work to almost none.
    private static readonly double[] Reliabilities =
    [
        0.999,
        0.995,
        0.99,
        0.98,
        0.96,
        0.93,
        0.9,
        0.85,
        0.8,
        0.7,
        0.6,
        0.45,
        0.3,
    ];
    private static readonly int?[] RenewalCycles = [null, 1, 3, 6, 12];

    private readonly FixedInterval?[] intervalAt =
    [
        .. system.Problem.Components.Select(component =>
            intervals.FirstOrDefault(interval => interval.Type == component.Type)
        ),
    ];

    public IReadOnlyList<FixedInterval> Intervals => intervals;

    /// <summary>
    /// The schedules to choose among: none; and for each of some reliabilities the usage over which a new component of
    /// each type falls to it, with the cheapest action that reduces age, the strongest, or the cheapest and every so
    /// often a renewal. A type that does not wear by then is left to fail.
    /// </summary>
    public static IEnumerable<List<FixedInterval>> Schedules(Problem problem)
    {
        var types = problem
            .Components.Select(component => component.Type)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        return Reliabilities
            .SelectMany(
                _ => RenewalCycles,
                (reliability, renewalCycle) =>
                    types.SelectMany(type => IntervalOf(problem, type, reliability, renewalCycle)).ToList()
            )
            .Prepend([])
            .DistinctBy(schedule => string.Join('\n', schedule));
    }

    public BreakWork Decide(SimulatedComponent[] components)
    {
        var due =
            from position in Enumerable.Range(0, components.Length)
            let interval = intervalAt[position]
            where interval is not null && components[position].SinceService >= interval.Usage * (1 - Rounding)
            orderby components[position].SinceService / interval.Usage descending
            from job in system.JobsFor(components, position)
            where
                job.Action.Id
                == (components[position].State.Cycle >= interval.RenewalCycle ? interval.Renewal : interval.Action)
            select job;
        return limits.Fill(Repairs.All(system, limits, components), due);
    }

    private static IEnumerable<FixedInterval> IntervalOf(
        Problem problem,
        string id,
        double reliability,
        int? renewalCycle
    )
    {
        var type = problem.Types[id];
        var hazard = -Math.Log(reliability);
        var usage = Math.Min(
            type.Lifetime.UsageToGather(0, hazard),
            type.PropagatedLifetime?.UsageToGather(0, hazard) ?? double.PositiveInfinity
        );
        if (usage is not (> 0 and < double.PositiveInfinity) || HazardFrom(usage) <= HazardFrom(0) * (1 + Rounding))
        {
            return [];
        }

        var reducing = type
            .Actions.Where(action =>
                action.AppliesTo(working: true) && action.Effect.ResetsCondition(new ComponentState())
            )
            .OrderBy(action => action.Cost + (problem.Costs.LabourPerTime * action.Duration))
            .ToList();
        var strongest = reducing.MinBy(action => action.Effect.Renews ? -1 : action.Effect.AgeFactorIn(1));
        return strongest is null ? []
            : renewalCycle is null || strongest == reducing[0] ? [new(id, reducing[0].Id, usage)]
            : renewalCycle == 1 || !strongest.Effect.Renews ? [new(id, strongest.Id, usage)]
            : [new(id, reducing[0].Id, usage, strongest.Id, renewalCycle)];

        double HazardFrom(double age) =>
            type.Lifetime.HazardOver(age, usage) + (type.PropagatedLifetime?.HazardOver(age, usage) ?? 0);
    }
}
