using SelMaint.Contracts.Problems;
using SelMaint.Planning.Simulation;

namespace SelMaint.Planning.Horizons;

/// <summary>Decides a break by a policy, with exact figures, so that every limit holds.</summary>
internal static class RealBreak
{
    // Where the stages' hazard is only approximate, it is scaled to the true one of each plan in turn, with a margin
    // that doubles. A first plan that is reliable enough stands if the scale was this near.
    private const int MostRescalings = 8;
    private const double FirstMargin = 0.001;
    private const double NearEnough = 0.01;

    /// <summary>False if no plan was found, although there may be one.</summary>
    /// <param name="sinceService">Of each component, which only a policy of intervals asks for.</param>
    public static bool TryDecide(
        IPolicy policy,
        BreakChoice choice,
        Problem problem,
        int later,
        double[]? sinceService = null
    )
    {
        var design = choice.Design;
        var exact = design.HasExactHazards ? null : MissionReliability.For(problem);
        var parts = design.PartsOf(problem);
        for (var component = 0; component < sinceService?.Length; component++)
        {
            parts[component].SinceService = sinceService[component];
        }

        var scale = design.HazardScale;
        double? sufficient = null;
        for (var attempt = 0; attempt < MostRescalings && TryWith(scale); attempt++)
        {
            if (exact is null)
            {
                return true;
            }

            var hazard = -exact(choice.After().Select(part => part.State));
            var ratio = double.IsNormal(hazard / choice.Hazard) ? hazard / choice.Hazard : scale;
            if (double.IsFinite(hazard) && hazard <= design.MostHazard)
            {
                if (attempt > 0 || Math.Abs(ratio - scale) <= NearEnough * scale)
                {
                    return true;
                }

                sufficient = scale;
            }

            scale = ratio * (1 + (FirstMargin * (1 << attempt)));
        }

        return sufficient is { } known && TryWith(known);

        bool TryWith(double hazardScale)
        {
            choice.Open(parts, problem);
            choice.HazardScale = hazardScale;
            return policy.Choose(choice, later);
        }
    }

    public static BreakWork WorkOf(BreakChoice choice) =>
        new(
            [
                .. from component in Enumerable.Range(0, choice.Picks.Length)
                let offer = choice.Picked(component)
                let action = offer.Action?.Action
                where action is not null
                select new Job(component, action, offer.Share * action.Cost, offer.Duration),
            ],
            choice.Cost()
        );
}
