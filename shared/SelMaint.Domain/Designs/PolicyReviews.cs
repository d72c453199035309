using SelMaint.Contracts.Api;
using SelMaint.Contracts.Policies;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Policies;

namespace SelMaint.Domain.Designs;

/// <summary>
/// A design keeps a policy that was worked out, even if a later release would advise another, until a person has
/// compared the two and accepts the new one.
/// </summary>
public static class PolicyReviews
{
    /// <summary>Each worked-out policy beside the best one, both with usage counted as it really accrues.</summary>
    public static List<ReviewedPolicy> ReviewPolicies(this Problem design, CancellationToken cancellation) =>
        [
            .. design
                .Types.Where(entry => entry.Value.HasWorkedOutPolicy())
                .Select(entry => Review(entry.Key, entry.Value, cancellation)),
        ];

    public static bool HasWorkedOutPolicy(this ComponentType type) =>
        type.Policy is { Optimise: not null, Threshold: not null };

    /// <summary>The design with these types' policies to be worked out again.</summary>
    public static Problem WithoutAnswersFor(this Problem design, IReadOnlyCollection<string> types) =>
        design.WithAnswers(
            (name, type) => types.Contains(name) ? default : (type.Policy!.Threshold, type.Policy.Cycles)
        );

    private static ReviewedPolicy Review(string name, ComponentType type, CancellationToken cancellation)
    {
        var policy = type.Policy!;
        var model = policy.Optimise!.ModelFor(type);
        var stored = PolicyOptimiser.Evaluate(
            model,
            policy.Threshold!.Value,
            policy.Cycles ?? model.MaxCycles,
            cancellation
        );
        var best = PolicyOptimiser.Optimise(model, cancellation: cancellation);
        var saving = 1 - (OutlayPerUsage(best) / OutlayPerUsage(stored));
        return new ReviewedPolicy(
            name,
            PolicyResult.From(model, stored, choseCycles: false).WithinRange(),
            PolicyResult.From(model, best, choseCycles: true).WithinRange(),
            double.IsFinite(saving) ? saving : 0
        );
    }

    private static double OutlayPerUsage(ThresholdPolicy policy) =>
        policy.CostPerUsage ?? ((1 / policy.Availability!.Value) - 1);
}
