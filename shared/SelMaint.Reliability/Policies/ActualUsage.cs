using MathNet.Numerics.Integration;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Policies;

/// <summary>
/// The usage to expect in each cycle, when a cycle starts from the age at which the one before really ended.
/// </summary>
/// <remarks>
/// <para>
/// Method: a cycle ends once it has gathered an exponentially distributed hazard, or −ln threshold if that is less. The
/// hazard factor of each cycle is fixed, so only the age at its start is random. Both distributions are held as Gauss
/// rules. Each pair of an age and a hazard gives a usage and the next cycle's age, and those ages are reduced to a rule
/// again. The rules are in the fourth root of age and of hazard, in which lifetimes are smooth down to 0.
/// </para>
/// <para>Limits: the first cycle is exact. The manual has the measured error of the others.</para>
/// </remarks>
internal static class ActualUsage
{
    // The work grows with their product. With 4 and 8, bathtub lifetimes pass an error of 0.1 %.
    private const int Ages = 6;
    private const int Hazards = 10;

    // Above this threshold so few cycles end in a failure that two points serve for each rule.
    private const double RareFailures = 0.999;
    private const int FewPoints = 2;

    // Only one life in 10²⁶ gathers more.
    private const double MostHazard = 60;

    // Enough to integrate the density against every polynomial that the rule of hazards must match.
    private static readonly GaussLegendreRule FineRule = new(0, 1, 64);

    /// <param name="threshold">0 for running to failure.</param>
    public static IEnumerable<double> OfCycles(PolicyModel model, double threshold)
    {
        var failuresAreRare = threshold > RareFailures;
        var hazards = HazardsAtEnd(threshold, failuresAreRare ? FewPoints : Hazards);
        var cycle = new ComponentState();
        Mass[] ages = [new(0, 1)];
        var next = new List<Mass>();
        while (true)
        {
            var usage = 0.0;
            next.Clear();
            foreach (var (age, ageChance) in ages)
            {
                foreach (var (hazard, hazardChance) in hazards)
                {
                    var used = Math.Min(
                        model.Lifetime.UsageToGather(age, hazard / cycle.HazardFactor),
                        double.MaxValue
                    );
                    var chance = ageChance * hazardChance;
                    var ended = cycle with
                    {
                        Age = Math.Min(age + used, double.MaxValue),
                        AgeAfterLastMaintenance = age,
                    };
                    usage += chance * used;
                    next.Add(new Mass(Root(model.Service.Apply(ended).Age), chance));
                }
            }

            yield return cycle.Cycle == 1 ? FirstCycle(model, threshold) : usage;
            cycle = model.Service.Apply(cycle);
            ages = RuleFromRoots(next, failuresAreRare ? FewPoints : Ages);
        }
    }

    private static double FirstCycle(PolicyModel model, double threshold) =>
        model.Lifetime.MeanUsageWithin(0, 1, model.Lifetime.UsageToGather(0, -Math.Log(threshold)));

    /// <summary>The hazard that a cycle has gathered when it ends, in a failure or else at the threshold.</summary>
    private static List<Mass> HazardsAtEnd(double threshold, int points)
    {
        var limit = -Math.Log(threshold);
        var reach = Root(Math.Min(limit, MostHazard));
        var roots = FineRule.Abscissas.Zip(FineRule.Weights, (share, weight) =>
            new Mass(reach * share, weight * Math.Pow(share, 3) * Math.Exp(-FromRoot(reach * share)))
        );
        var hazards = RuleFromRoots([.. roots], points)
            .Select(failure => failure with { Chance = failure.Chance * (1 - threshold) })
            .ToList();
        return threshold > 0 ? [.. hazards, new Mass(limit, threshold)] : hazards;
    }

    private static Mass[] RuleFromRoots(List<Mass> roots, int points) =>
        Array.ConvertAll(GaussRule.Of(roots, points), mass => mass with { At = FromRoot(mass.At) });

    private static double Root(double value) => Math.Sqrt(Math.Sqrt(value));

    private static double FromRoot(double root) => Math.Min(Math.Pow(root, 4), double.MaxValue);
}
