using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// Finds the actions of a decided break that this mission alone would do without, or with less of, and what the policy
/// expects each to save.
/// </summary>
internal sealed class LaterBenefits(LearnedDesign learned, BreakChoice choice)
{
    // A date further off says little, since failures will have changed it. All the look-ups together get a sixth of a
    // second.
    private const int MostMissionsFollowed = 24;
    private const long StepsForDates = 15_000_000;

    // A gain below this share of the dearest action is rounding.
    private const double LeastGain = 1e-9;

    private long spent;

    /// <summary>By component. The picks are as they were afterwards.</summary>
    public LaterBenefit?[] Find() => [.. Enumerable.Range(0, choice.Picks.Length).Select(Of)];

    private double CostOfThisMission() =>
        choice.IsReliableEnough ? choice.Cost() + (choice.Design.FailureCost * choice.Risk) : double.PositiveInfinity;

    private LaterBenefit? Of(int component)
    {
        var planned = choice.Picks[component];
        if (choice.Offers[planned].Action is null)
        {
            return null;
        }

        var worth = learned.Policy.Worth(choice, learned.Later);
        var lesser = planned;
        var least = CostOfThisMission() - (LeastGain * choice.Design.DearestAction);
        var (first, end) = choice.OffersOf(component);
        for (var offer = first; offer < end; offer++)
        {
            choice.Pick(component, offer);
            if (offer != planned && CostOfThisMission() is var cost && cost < least)
            {
                lesser = offer;
                least = cost;
            }
        }

        choice.Pick(component, lesser);
        var benefit =
            lesser == planned
                ? null
                : new LaterBenefit(Math.Max(0, learned.Policy.Worth(choice, learned.Later) - worth))
                {
                    InsteadOf = choice.Offers[lesser].Action?.Action.Id,
                    DueInMissions = choice.Design.WithChoice(future => NextWork(future, component)),
                };
        choice.Pick(component, planned);
        return benefit;
    }

    // Follows the policy from the picks through missions in which nothing fails.
    private int? NextWork(BreakChoice future, int component)
    {
        var design = choice.Design;
        var parts = choice.After();
        for (
            var mission = 1;
            mission <= Math.Min(MostMissionsFollowed, learned.Later) && spent < StepsForDates;
            mission++
        )
        {
            for (var each = 0; each < parts.Length; each++)
            {
                ref var part = ref parts[each];
                part.CycleHazard += part.Working ? design.TypeAt[each].Hazard(part) : 0;
                design.TypeAt[each].Run(ref part, part.Working ? design.Mission.Mean : 0, design.Mission.Days);
            }

            var before = future.Effort.Spent;
            Trial.Decide(
                learned.Policy,
                future,
                parts,
                learned.Later == Layers.Endless ? learned.Later : learned.Later - mission
            );
            spent += future.Effort.Spent - before;
            if (future.Picked(component).Action is not null)
            {
                return mission;
            }

            parts = future.After();
        }

        return null;
    }
}
