using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Planning;
using SelMaint.Planning.Simulation;
using SelMaint.Reliability.Fitting;
using Spectre.Console;

namespace SelMaint.Host.Simulation;

/// <summary>A simulation as people read it.</summary>
internal static class SimulationText
{
    private const int FewRuns = 30;

    public static void Write(Terminal terminal, Problem problem, SimulationResult result)
    {
        terminal.Out.WriteLine(
            $"Simulated: {result.Runs:N0} runs of {result.Missions:N0} missions, seed {result.Seed}. "
                + "In brackets, 95 % intervals."
        );
        var looksAhead = result.TunedIntervals is not null;
        var basis = looksAhead ? "looking ahead" : "optimal";
        var table = Format.FigureTable(
            "Strategy",
            problem.CostColumn("Cost per mission"),
            "Completed, %",
            problem.CostColumn($"Cost over {basis}"),
            $"Completed over {basis}"
        );
        foreach (var each in result.Strategies.OrderBy(each => RankOf(each.Strategy)))
        {
            table.AddRow(
                NameOf(each.Strategy, looksAhead),
                Money(each.CostPerMission),
                Percent(each.MissionsCompleted),
                Money(looksAhead ? each.CostOverLookAhead : each.CostOverOptimal),
                Percent(looksAhead ? each.CompletedOverLookAhead : each.CompletedOverOptimal)
            );
        }

        terminal.Results.Write(table);
        terminal.Out.WriteLine(
            result.FailureCost > 0
                ? $"Costs include {problem.InCurrency(Format.Number(result.FailureCost))} "
                    + "for each mission that was not completed."
                : "Costs are those of maintenance alone. "
                    + "--failure-cost adds one for each mission that is not completed."
        );
        if (looksAhead)
        {
            terminal.Out.WriteLine("Components wear for the whole of a mission, even if the system fails in it.");
        }

        var aim =
            result.FailureCost > 0 ? "the cheapest schedule"
            : problem.Objective == Objective.MaxReliability ? "the schedule that completes the most missions"
            : "the cheapest schedule that completes as many missions as the optimal plans, or else the nearest";
        terminal.Out.WriteLine($"Fixed intervals, tuned on separate runs to be {aim}:");
        WriteAll(result.FixedIntervals);
        if (result.TunedIntervals is { } tuned)
        {
            terminal.Out.WriteLine("Intervals tuned type by type, with any further work that keeps the plans' limits:");
            WriteAll(tuned);
        }

        void WriteAll(IEnumerable<FixedInterval> intervals)
        {
            foreach (var line in intervals.Select(each => Describe(problem, each)).DefaultIfEmpty("none"))
            {
                terminal.Out.WriteLine($"  {line}");
            }
        }
    }

    public static IEnumerable<string> Warnings(Problem problem, SimulationResult result)
    {
        if (result.BreaksWithoutPlan > 0)
        {
            yield return $"In {result.BreaksWithoutPlan:N0} of {(long)result.Runs * result.Missions:N0} breaks "
                + "no plan met every limit, and the optimal strategy did the most that fitted.";
        }

        foreach (var each in result.Strategies.Where(each => each.MissionsHeldBack > 0))
        {
            yield return $"Under {NameOf(each.Strategy, result.TunedIntervals is not null)}, "
                + $"{each.MissionsHeldBack:N0} of the missions did not set out, "
                + "as a component could have passed a hard limit. They count as not completed.";
        }

        if (result.UnprovedPlans > 0)
        {
            yield return $"{result.UnprovedPlans:N0} of the plans were not proved optimal. "
                + "Where --time-limit stopped one, a repeat may differ.";
        }

        if (result.Runs < FewRuns)
        {
            yield return $"With fewer than {FewRuns} runs the intervals are rough.";
        }

        if (problem.Mission is { Averaging: Averaging.Component, Duration: not FixedDuration })
        {
            yield return "The plans average each component over the mission's length, "
                + "but the simulated components share one mission.";
        }
    }

    private static string Describe(Problem problem, FixedInterval interval) =>
        $"{interval.Type}: {interval.Action} after {problem.InUsage(Format.Number(interval.Usage))}"
        + (interval.Renewal is null ? "" : $", and {interval.Renewal} instead from cycle {interval.RenewalCycle}");

    // Those that keep the plans' limits come first.
    private static int RankOf(Strategy strategy) =>
        strategy switch
        {
            Strategy.LookAhead => 0,
            Strategy.Optimal => 1,
            Strategy.TunedIntervals => 2,
            _ => 3,
        };

    private static string NameOf(Strategy strategy, bool looksAhead) =>
        strategy switch
        {
            Strategy.Optimal => looksAhead ? "one break at a time" : "optimal plans",
            Strategy.LookAhead => "looking ahead",
            Strategy.TunedIntervals => "tuned intervals",
            Strategy.Greedy => "greedy",
            Strategy.FixedIntervals => "fixed intervals",
            _ => "repair on failure",
        };

    private static string Money(Estimate? cost) =>
        Interval(cost, value => Math.Abs(value) >= 1000 ? $"{value:F0}" : $"{value:G4}");

    private static string Percent(Estimate? share) => Interval(share, value => $"{100 * value:F2}");

    private static string Interval(Estimate? estimate, Func<double, string> show) =>
        estimate is { Lower: { } lower, Upper: { } upper }
            ? $"{show(estimate.Value)} ({show(lower)} to {show(upper)})"
            : "";
}
