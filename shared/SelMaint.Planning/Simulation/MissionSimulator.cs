using SelMaint.Contracts.Problems;
using SelMaint.Planning.Horizons;
using SelMaint.Planning.Model;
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
    /// <exception cref="Contracts.Input.InputException">The structure is too entangled.</exception>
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
        options = options.FailureCost > 0 ? options : options with { FailureCost = problem.Costs.Failure };
        var learned = LookAhead.AppliesTo(problem) ? LookAhead.Learned(problem, cancellation) : null;

        // If a failure cut the wear short, the policy that fails most would seem the thriftiest.
        var system = new SimulatedSystem(problem) { RunsFullLength = learned is not null };
        var limits = new BreakLimits(problem, cancellation);
        var optimalRule = new OptimalRule(system, limits, options.Solve, cancellation);
        var candidates = FixedIntervalRule
            .Schedules(problem)
            .Select(schedule => new FixedIntervalRule(system, limits, schedule))
            .ToList();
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
        List<(Strategy Strategy, RunOutcome[] Runs)> all =
        [
            (Strategy.Optimal, optimal),
            (Strategy.Greedy, greedy),
            (Strategy.FixedIntervals, RunAll(tuned, 0, options.Runs, 0.01)),
            (Strategy.RepairOnFailure, RunAll(new FixedIntervalRule(system, limits, []), 0, options.Runs, 0.01)),
        ];
        RunOutcome[]? ahead = null;
        IntervalPolicy? intervals = null;
        if (learned is not null)
        {
            // Breaks that these leave to the planner of one break are not the optimal strategy's to count.
            var fallback = new OptimalRule(system, limits, options.Solve, cancellation);
            intervals = new IntervalTuning(
                learned,
                learned.Design.PartsOf(problem),
                options.Missions,
                cancellation
            ).Run();
            ahead = RunAll(PolicyRule.LookingAhead(system, learned, fallback), 0, options.Runs, 0.1);
            var byIntervals = RunAll(new PolicyRule(system, learned.Design, intervals, fallback), 0, options.Runs, 0.1);
            all.AddRange((Strategy.LookAhead, ahead), (Strategy.TunedIntervals, byIntervals));
        }

        return new SimulationResult(
            options.Runs,
            options.Missions,
            options.Seed,
            options.FailureCost,
            all.ConvertAll(each => Summary(each.Strategy, each.Runs, optimal, ahead)),
            tuned.Intervals,
            optimalRule.BreaksWithoutPlan,
            optimalRule.UnprovedPlans
        )
        {
            TunedIntervals = intervals?.ByType.Select(type => type.Interval).OfType<FixedInterval>().ToList(),
        };

        RunOutcome[] RunAll(IBreakRule rule, int firstRun, int count, double share) =>
            InParallel.Map(count, options.Threads, index =>
            {
                var outcome = OneRun(system, rule, options, firstRun + index, cancellation);
                lock (counting)
                {
                    done += share / count / (learned is null ? 1 : 1.2);
                    progress?.Invoke(Math.Min(1, done));
                }

                return outcome;
            });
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

    private static RunOutcome OneRun(
        SimulatedSystem system,
        IBreakRule rule,
        SimulationOptions options,
        int run,
        CancellationToken cancellation
    )
    {
        var asset = new SimulatedAsset(system, rule, system.Start(), options.Seed, run);
        var cost = 0.0;
        var completed = 0;
        var heldBack = 0;
        for (var mission = 0; mission < options.Missions; mission++)
        {
            cancellation.ThrowIfCancellationRequested();
            cost += asset.Maintain(later: options.Missions - mission - 1).Cost;
            var outcome = asset.RunMission();
            cost += outcome.IsCompleted ? 0 : options.FailureCost;
            completed += outcome.IsCompleted ? 1 : 0;
            heldBack += outcome.IsHeldBack ? 1 : 0;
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

    private static StrategyResult Summary(
        Strategy strategy,
        RunOutcome[] runs,
        RunOutcome[] optimal,
        RunOutcome[]? ahead
    )
    {
        var overOptimal = Difference(runs, optimal);
        var overAhead = Difference(runs, ahead);
        return new(
            strategy,
            Samples.MeanOf([.. runs.Select(run => run.Cost)], least: 0),
            ShareOf([.. runs.Select(run => run.Completed)]),
            overOptimal.Cost,
            overOptimal.Completed
        )
        {
            MissionsHeldBack = runs.Sum(run => (long)run.HeldBack) is > 0 and var count ? count : null,
            CostOverLookAhead = overAhead.Cost,
            CompletedOverLookAhead = overAhead.Completed,
        };
    }

    private static (Estimate? Cost, Estimate? Completed) Difference(RunOutcome[] runs, RunOutcome[]? others) =>
        others is null || others == runs
            ? default
            : (
                Samples.MeanOf([.. runs.Zip(others, (run, other) => run.Cost - other.Cost)]),
                Samples.MeanOf([.. runs.Zip(others, (run, other) => run.Completed - other.Completed)], -1, 1)
            );

    // Where no run lost a mission, or all lost every one, there is no spread to go by; the exact bound on the share of
    // other runs serves.
    private static Estimate ShareOf(double[] shares)
    {
        var unseen = 1 - Math.Pow(0.025, 1.0 / shares.Length);
        return shares.Min() == 1 ? new(1, 1 - unseen, 1)
            : shares.Max() == 0 ? new(0, 0, unseen)
            : Samples.MeanOf(shares, 0, 1);
    }

    /// <summary>The first two are per mission.</summary>
    private readonly record struct RunOutcome(double Cost, double Completed, int HeldBack);
}
