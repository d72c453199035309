using System.Runtime.ExceptionServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Compares ways of maintaining a system over many missions, by Monte Carlo. Every strategy meets the same mission
/// lengths and the same random numbers for each component, and works within the same break and budget. The problem's
/// own model is taken to be the truth, sensors are not simulated, and planned work always gets done. A system that
/// could pass a hard limit does not set out, and so loses the mission.
/// </summary>
public static class MissionSimulator
{
    // Every candidate schedule is run this often, so more would choose more surely and take longer than the comparison.
    private const int MaxPilotRuns = 200;

    /// <param name="progress">Is told the share of the work that is done, from any thread.</param>
    /// <exception cref="OperationCanceledException">The simulation was cancelled.</exception>
    public static SimulationResult Run(
        Problem problem,
        SimulationOptions? options = null,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options = Checked(options ?? new());
        var system = new SimulatedSystem(problem);
        var limits = new BreakLimits(problem, cancellation);
        var optimalRule = new OptimalRule(system, limits, options.Solve, cancellation);
        var candidates = FixedIntervalRule.Candidates(system, limits).ToList();
        var pilotRuns = Math.Min(options.Runs, MaxPilotRuns);
        var done = 0.0;
        var counting = new Lock();

        // The shares are rough costs in time, for the progress alone.
        var optimal = RunAll(optimalRule, 0, options.Runs, 0.45);
        var greedy = RunAll(new GreedyRule(system, limits, cancellation), 0, options.Runs, 0.4);

        // The intervals are tuned on runs of their own, so that they are not fitted to the draws that they are judged
        // on.
        var pilots = candidates.ConvertAll(rule =>
            (Rule: rule, Runs: RunAll(rule, SimulationOptions.MaxRuns, pilotRuns, 0.13 / candidates.Count))
        );
        var tuned = Tuned(pilots, optimal.Average(run => run.Completed), problem, options);
        StrategyResult[] strategies =
        [
            Summary(Strategy.Optimal, optimal, null),
            Summary(Strategy.Greedy, greedy, optimal),
            Summary(Strategy.FixedIntervals, RunAll(tuned, 0, options.Runs, 0.01), optimal),
            Summary(
                Strategy.RepairOnFailure,
                RunAll(new FixedIntervalRule(system, limits, []), 0, options.Runs, 0.01),
                optimal
            ),
        ];
        return new SimulationResult(
            options.Runs,
            options.Missions,
            options.Seed,
            options.FailureCost,
            strategies,
            tuned.Intervals,
            optimalRule.BreaksWithoutPlan,
            optimalRule.UnprovedPlans
        );

        RunOutcome[] RunAll(IBreakRule rule, int firstRun, int count, double share)
        {
            var outcomes = new RunOutcome[count];
            InParallel(count, options.Threads, index =>
            {
                outcomes[index] = OneRun(system, rule, options, firstRun + index, cancellation);
                lock (counting)
                {
                    done += share / count;
                    progress?.Invoke(Math.Min(1, done));
                }
            });
            return outcomes;
        }
    }

    private static SimulationOptions Checked(SimulationOptions options) =>
        options
            is { Missions: >= 1 and <= SimulationOptions.MaxMissions, Runs: >= 2 and <= SimulationOptions.MaxRuns }
                and { FailureCost: >= 0 and <= 1e18, Threads: >= 1 }
            ? options
            : throw new ArgumentOutOfRangeException(
                nameof(options),
                options,
                "An option is outside the range that it documents."
            );

    private static void InParallel(int count, int threads, Action<int> work)
    {
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads }, work);
        }
        catch (AggregateException failed)
        {
            ExceptionDispatchInfo.Throw(failed.InnerExceptions[0]);
        }
    }

    private static RunOutcome OneRun(
        SimulatedSystem system,
        IBreakRule rule,
        SimulationOptions options,
        int run,
        CancellationToken cancellation
    )
    {
        var components = system.Start();
        var cost = 0.0;
        var completed = 0;
        var heldBack = 0;
        for (var mission = 0; mission < options.Missions; mission++)
        {
            cancellation.ThrowIfCancellationRequested();
            var work = rule.Decide(components);
            foreach (var job in work.Jobs)
            {
                components[job.Position] = components[job.Position].After(job.Action);
            }

            var succeeded = false;
            if (system.Overdue(components).Any())
            {
                system.Wait(components);
                heldBack++;
            }
            else
            {
                succeeded = system.RunMission(components, new RandomDraws(options.Seed, run, mission));
            }

            cost += work.Cost;
            cost += succeeded ? 0 : options.FailureCost;
            completed += succeeded ? 1 : 0;
        }

        return new RunOutcome(cost / options.Missions, (double)completed / options.Missions, heldBack);
    }

    // With a price on failure the cheapest is the best. Without one, the intervals are set to serve the same aim as the
    // plans.
    private static FixedIntervalRule Tuned(
        List<(FixedIntervalRule Rule, RunOutcome[] Runs)> pilots,
        double optimalCompleted,
        Problem problem,
        SimulationOptions options
    )
    {
        var wanted =
            options.FailureCost > 0 ? 0
            : problem.Objective == Objective.MaxReliability ? 1
            : optimalCompleted;
        return pilots
            .MinBy(pilot =>
                (Math.Max(0, wanted - pilot.Runs.Average(run => run.Completed)), pilot.Runs.Average(run => run.Cost))
            )
            .Rule;
    }

    private static StrategyResult Summary(Strategy strategy, RunOutcome[] runs, RunOutcome[]? optimal) =>
        new(
            strategy,
            MeanOf([.. runs.Select(run => run.Cost)], 0, double.MaxValue),
            ShareOf([.. runs.Select(run => run.Completed)]),
            optimal is null
                ? null
                : MeanOf(
                    [.. runs.Zip(optimal, (run, other) => run.Cost - other.Cost)],
                    double.MinValue,
                    double.MaxValue
                ),
            optimal is null
                ? null
                : MeanOf([.. runs.Zip(optimal, (run, other) => run.Completed - other.Completed)], -1, 1)
        )
        {
            MissionsHeldBack = runs.Sum(run => (long)run.HeldBack) is > 0 and var count ? count : null,
        };

    // Where no run lost a mission, or all lost every one, there is no spread to go by; the exact bound on the share of
    // other runs serves.
    private static Estimate ShareOf(double[] shares)
    {
        var unseen = 1 - Math.Pow(0.025, 1.0 / shares.Length);
        return shares.Min() == 1 ? new(1, 1 - unseen, 1)
            : shares.Max() == 0 ? new(0, 0, unseen)
            : MeanOf(shares, 0, 1);
    }

    private static Estimate MeanOf(double[] values, double least, double most)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        var margin = StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * deviation / Math.Sqrt(values.Length);
        return new Estimate(mean, Math.Max(least, mean - margin), Math.Min(most, mean + margin));
    }

    /// <summary>The first two are per mission.</summary>
    private readonly record struct RunOutcome(double Cost, double Completed, int HeldBack);
}
