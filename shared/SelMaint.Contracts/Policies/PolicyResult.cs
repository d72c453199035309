using SelMaint.Reliability.Policies;

namespace SelMaint.Contracts.Policies;

/// <summary>What <c>selmaint policy --json</c> prints. The fields are those of <see cref="ThresholdPolicy"/>.</summary>
public sealed record PolicyResult(
    double Threshold,
    int Cycles,
    double? Availability,
    double? CostPerUsage,
    IReadOnlyList<double> Intervals,
    bool RunToFailure,
    double MeanUsage,
    IReadOnlyList<string> Warnings
)
{
    private const string PastRange =
        "The usage between replacements is past the range of numbers; check the lifetime and the hazardFactor.";

    /// <summary>How usage was counted. What release 1.0.0 stored does not say, and followed the paper.</summary>
    public UsageModel Model { get; init; } = UsageModel.Paper;

    /// <param name="choseCycles">Whether the number of cycles was searched for, not given.</param>
    public static PolicyResult From(PolicyModel model, ThresholdPolicy policy, bool choseCycles)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(policy);
        return new PolicyResult(
            policy.Threshold,
            policy.Cycles,
            policy.Availability,
            policy.CostPerUsage,
            policy.Intervals,
            policy.RunsToFailure,
            policy.MeanUsage,
            [.. WarningsOf(model, policy, choseCycles)]
        )
        {
            Model = model.UsageModel,
        };
    }

    /// <summary>The same, with a warning in place of any figures that JSON cannot hold.</summary>
    public PolicyResult WithinRange()
    {
        double[] figures = [MeanUsage, Availability ?? 0, CostPerUsage ?? 0, .. Intervals];
        return Array.TrueForAll(figures, double.IsFinite)
            ? this
            : this with
            {
                MeanUsage = 0,
                Availability = null,
                CostPerUsage = null,
                Intervals = [],
                Warnings = [PastRange],
            };
    }

    private static IEnumerable<string> WarningsOf(PolicyModel model, ThresholdPolicy policy, bool choseCycles)
    {
        if (choseCycles && policy.Cycles == model.MaxCycles && model.MaxCycles > 1)
        {
            yield return $"Replacement does not pay within {model.MaxCycles} cycles, "
                + "the most that were tried (maxCycles). In a design, leave cycles out to keep servicing.";
        }

        if (
            policy is { RunsToFailure: true, Cycles: 1 }
            && (model.Costs ?? model.Durations) is { FailedReplacement: null } outlays
            && outlays.Corrective > outlays.Replacement
        )
        {
            yield return "A replacement after a failure was taken to be no dearer than a planned one, "
                + "although a corrective service is dearer. "
                + "If that is not so, give failedReplacement.";
        }
    }
}
