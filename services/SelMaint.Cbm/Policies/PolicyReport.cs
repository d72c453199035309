using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Policies;
using SelMaint.Reliability.Policies;

namespace SelMaint.Cbm.Policies;

/// <summary>Describes a policy that was worked out.</summary>
internal static class PolicyReport
{
    private const string PastRange =
        "The usage between replacements is past the range of numbers; check the lifetime and the hazardFactor.";

    public static OptimisedPolicy Of(
        PolicyRequested request,
        PolicyModel model,
        ThresholdPolicy best,
        DateTimeOffset now
    )
    {
        var result = PolicyResult.From(model, best, choseCycles: true);

        // JSON cannot hold such figures, and the fleet must get its answer all the same.
        double[] figures = [result.MeanUsage, result.Availability ?? 0, result.CostPerUsage ?? 0, .. result.Intervals];
        result = Array.TrueForAll(figures, double.IsFinite)
            ? result
            : result with
            {
                MeanUsage = 0,
                Availability = null,
                CostPerUsage = null,
                Intervals = [],
                Warnings = [PastRange],
            };
        return new OptimisedPolicy(request.Design, request.Version, request.Type, now, result);
    }
}
