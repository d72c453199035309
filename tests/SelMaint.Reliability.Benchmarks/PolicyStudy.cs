using System.Diagnostics;
using SelMaint.Reliability.Policies;
using SelMaint.Reliability.Tests.Policies;

namespace SelMaint.Reliability.Benchmarks;

/// <summary>How true a policy's usage is, how good the advice, and how long a search takes.</summary>
internal static class PolicyStudy
{
    private const int Components = 100_000;
    private const int MostCyclesSimulated = 30;
    private const int GridThresholds = 20;

    public static void Run(int models)
    {
        Console.WriteLine(
            "| Lifetime | Worst error | The paper's | Worst excess over a grid | Median search | Slowest |"
        );
        foreach (var family in RandomPolicies.Families)
        {
            var random = new Random(1);
            var trials = Enumerable
                .Range(0, models)
                .Select(_ => Try(RandomPolicies.Model(family, random), random))
                .ToList();
            var seconds = trials.Select(trial => trial.Seconds).Order().ToList();
            Console.WriteLine(
                $"| {family} | {trials.Max(trial => trial.Error):P2} | {trials.Max(trial => trial.PapersError):P0} "
                    + $"| {trials.Max(trial => trial.Excess):P4} | {seconds[models / 2]:F2} s | {seconds[^1]:F2} s |"
            );
        }
    }

    private static Trial Try(PolicyModel model, Random random)
    {
        var threshold = RandomPolicies.Threshold(random);
        var cycles = random.Next(2, MostCyclesSimulated + 1);
        var simulated = new SimulatedPolicy(model).Run(threshold, cycles, Components, random).Usage;
        double ErrorOf(UsageModel counted) =>
            Math.Abs(
                (PolicyOptimiser.Evaluate(model with { UsageModel = counted }, threshold, cycles).MeanUsage / simulated)
                    - 1
            );

        var before = Process.GetCurrentProcess().TotalProcessorTime;
        var best = PolicyOptimiser.Optimise(model).CostPerUsage!.Value;
        var seconds = (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds;
        var onGrid = Enumerable
            .Range(0, GridThresholds)
            .Min(step => PolicyOptimiser.Optimise(model, (double)step / GridThresholds).CostPerUsage!.Value);
        return new Trial(ErrorOf(UsageModel.Actual), ErrorOf(UsageModel.Paper), (best / onGrid) - 1, seconds);
    }

    private sealed record Trial(double Error, double PapersError, double Excess, double Seconds);
}
