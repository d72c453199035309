using SelMaint.Planning.Horizons;

namespace SelMaint.Planning.Simulation;

/// <summary>What is done with the components of one type.</summary>
/// <param name="Interval">Null for no preventive work.</param>
/// <param name="RepairsAtOnce">False if one that has failed waits until the system needs it.</param>
internal readonly record struct TypeSchedule(FixedInterval? Interval, bool RepairsAtOnce);

/// <summary>
/// Does what is due by each type's interval, as far as it fits, and the cheapest further work that the limits ask for.
/// It keeps the same limits as a plan does, so their costs can be compared.
/// </summary>
internal sealed class IntervalPolicy(TypeSchedule[] byType) : IPolicy
{
    // Work that is due is worth this many of the dearest visits, so that it is always done if it fits.
    private const double WorthOfDueWork = 4;

    // Sums of mission lengths may fall short of an interval that they equal.
    private const double Rounding = 1e-9;

    public TypeSchedule[] ByType => byType;

    public bool Choose(BreakChoice choice, int later)
    {
        var worth = WorthOfDueWork * (choice.Design.NoPlanPenalty + Rounding);
        for (var component = 0; component < choice.Parts.Length; component++)
        {
            var (interval, repairsAtOnce) = byType[choice.Design.TypeNumbers[component]];
            ref var part = ref choice.Parts[component];
            var isDue = part.SinceService >= interval?.Usage * (1 - Rounding) && (part.Working || repairsAtOnce);
            var wanted =
                !isDue ? null
                : part.Cycle >= interval!.RenewalCycle ? interval.Renewal
                : interval.Action;
            var (first, end) = choice.OffersOf(component);
            for (var index = first; index < end; index++)
            {
                ref var offer = ref choice.Offers[index];
                var repairs = repairsAtOnce && !part.Working && offer.After.Working;
                var meetsInterval = wanted is not null && offer.Action?.Action.Id == wanted;
                choice.Values[index] = -worth * ((repairs ? 1 : 0) + (meetsInterval ? 1 : 0));
            }
        }

        return choice.Search.Run(default);
    }

    public double Worth(BreakChoice choice, int later) => choice.Search.Worth(default);
}
