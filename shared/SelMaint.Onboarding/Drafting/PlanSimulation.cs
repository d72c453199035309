using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Planning;

namespace SelMaint.Onboarding.Drafting;

/// <summary>
/// What a draft's plans would have cost, beside what the fleet did.
/// <para>
/// Method: a new asset runs for as long as the record, with the planner's answer at every break. A failure is put right
/// at once and the asset runs on, as in the record, and as often by a mere repair. The planner's own simulator ends a
/// mission at a failure instead, so its costs cannot be set beside a record's.
/// </para>
/// <para>Limits: components whose usage was never observed count on neither side.</para>
/// </summary>
/// <param name="observed">For each of the design's components.</param>
internal sealed class PlanSimulation(Problem design, ObservedLives[] observed, double mission, double usagePerDay)
{
    private const double DaysPerYear = 365.25;

    // Components planned in all, which takes about a second.
    private const int Effort = 20_000;

    // A design that needs more for its few runs is not compared.
    private const int MostEffort = 200_000;
    private const int LeastRuns = 5;
    private const int MostRuns = 200;
    private const int MostMissions = 400;

    // A part that is only ever repaired may come to fail without end.
    private const int MostFailuresInMission = 1_000;

    private static readonly SolveOptions Quickly = new() { TimeLimit = TimeSpan.FromSeconds(1) };

    private readonly ComponentType[] types = [.. design.Components.Select(each => design.Types[each.Type])];
    private readonly double[] usages = Array.ConvertAll(observed, lives => lives.Usage);
    private readonly Random random = new(1);

    public CostComparison? Compare(double days, CancellationToken cancellation)
    {
        var missions = (int)Math.Clamp(Math.Round(days * usagePerDay / mission), 1, MostMissions);
        var runs = Math.Min(MostRuns, Effort / missions / types.Length);
        if (usages.Sum() == 0 || LeastRuns * missions * types.Length > MostEffort)
        {
            return null;
        }

        var simulated = Enumerable
            .Range(0, Math.Max(LeastRuns, runs))
            .Select(_ => Run(missions, cancellation))
            .ToList();
        var (cost, deviation) = simulated.Select(run => run.Cost).MeanStandardDeviation();
        return new CostComparison(
            PerYear([.. observed.Select(Recorded)], position => usages[position]),
            new YearlyWork(simulated.Average(run => run.Failures), simulated.Average(run => run.PlannedRenewals), cost),
            StudentT.InvCDF(0, 1, simulated.Count - 1, 0.975) * deviation / Math.Sqrt(simulated.Count)
        );
    }

    private static Work Recorded(ObservedLives lives) =>
        new()
        {
            Planned = lives.PlannedRenewals,
            Renewed = lives.FailuresRenewed,
            Repaired = lives.FailuresRepaired,
        };

    private YearlyWork Run(int missions, CancellationToken cancellation)
    {
        var ages = new double[types.Length];
        var work = Array.ConvertAll(types, _ => new Work());
        for (var done = 0; done < missions; done++)
        {
            var components = design.Components.Select(
                (each, position) => each with { State = new() { Age = ages[position] } }
            );
            var plan = BreakPlanner.Solve(design with { Components = [.. components] }, Quickly, cancellation);
            var renewed = plan.Actions.Select(action => action.Component).ToHashSet();
            foreach (var (position, component) in design.Components.Index())
            {
                var isRenewed = renewed.Contains(component.Id);
                work[position].Planned += isRenewed ? 1 : 0;
                ages[position] = AfterMission(position, isRenewed ? 0 : ages[position], work[position]);
            }
        }

        return PerYear(work, _ => missions * mission);
    }

    /// <returns>The age at its end.</returns>
    private double AfterMission(int position, double age, Work work)
    {
        var lives = observed[position];
        var repairedShare = lives.FailuresRepaired / Math.Max(1.0, lives.FailuresRepaired + lives.FailuresRenewed);
        var left = mission;
        for (var failures = 0; failures < MostFailuresInMission; failures++)
        {
            var toFailure = types[position].Lifetime.UsageToGather(age, Exponential.Sample(random, 1));
            if (toFailure >= left)
            {
                break;
            }

            var isRepaired = random.NextDouble() < repairedShare;
            work.Repaired += isRepaired ? 1 : 0;
            work.Renewed += isRepaired ? 0 : 1;
            age = isRepaired ? age + toFailure : 0;
            left -= toFailure;
        }

        return age + left;
    }

    private YearlyWork PerYear(Work[] work, Func<int, double> usageOf)
    {
        var yearly =
            from position in Enumerable.Range(0, types.Length)
            where usages[position] > 0
            let years = usageOf(position) / usagePerDay / DaysPerYear
            let done = work[position]
            let cost = (done.Planned * PriceOf(position, FleetRecord.Replace, working: true))
                + (done.Renewed * PriceOf(position, FleetRecord.Replace, working: false))
                + (done.Repaired * PriceOf(position, FleetRecord.Repair, working: false))
            select new YearlyWork((done.Renewed + done.Repaired) / years, done.Planned / years, cost / years);
        return yearly.Aggregate(
            (sum, each) =>
                new YearlyWork(
                    sum.Failures + each.Failures,
                    sum.PlannedRenewals + each.PlannedRenewals,
                    sum.Cost + each.Cost
                )
        );
    }

    private double PriceOf(int position, string action, bool working) =>
        types[position].FindAction(action, working)?.Cost ?? 0;

    /// <summary>Planned renewals, and failures by how they were put right.</summary>
    private sealed class Work
    {
        public int Planned { get; set; }

        public int Renewed { get; set; }

        public int Repaired { get; set; }
    }
}
