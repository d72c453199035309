using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>Splits the choices of the stage that the best fractional plan is most undecided about.</summary>
internal static class Branching
{
    // So large that a stage which the mix is undecided about comes before almost any other.
    private const double PreferenceForMix = 1e6;

    /// <summary>
    /// The two knapsacks, without the choices whose excess is more than the room. One that has no plan is null.
    /// </summary>
    public static Knapsack?[] Split(Relaxation relaxation, double room, SolveEffort effort)
    {
        var knapsack = relaxation.Knapsack;
        var within = new List<int>();
        effort.Spend(3 * knapsack.Count);
        var widest = (Stage: -1, Other: 0, Size: -1.0);
        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            var first = within.Count;
            relaxation.ChoicesWithin(stage, room, within);
            for (var index = first; index < within.Count; index++)
            {
                // Among stages that the mix is decided about, the one with the largest move is the best guess.
                var choice = within[index];
                var move = knapsack[choice] - knapsack[relaxation.Base[stage]];
                var size =
                    relaxation.Weights.SizeOf(move) * (IsInMix(relaxation, stage, choice) ? PreferenceForMix : 1);
                widest = choice != relaxation.Base[stage] && size > widest.Size ? (stage, choice, size) : widest;
            }
        }

        if (widest.Stage < 0)
        {
            return [knapsack.Keep(within), null];
        }

        var start = knapsack.Starts[widest.Stage];
        var end = knapsack.Starts[widest.Stage + 1];
        var pick = relaxation.Base[widest.Stage];
        var from = knapsack[pick];
        var to = knapsack[widest.Other];
        var weights = relaxation.Weights;
        return
        [
            knapsack.Keep(within.FindAll(choice => IsOnSide(choice, true))),
            knapsack.Keep(within.FindAll(choice => IsOnSide(choice, false))),
        ];

        bool IsOnSide(int choice, bool withBase) => choice < start || choice >= end || withBase == IsNearerBase(choice);

        bool IsNearerBase(int choice) =>
            choice == pick
            || (
                choice != widest.Other
                && weights.SizeOf(knapsack[choice] - from) < weights.SizeOf(knapsack[choice] - to)
            );
    }

    private static bool IsInMix(Relaxation relaxation, int stage, int choice)
    {
        foreach (var (picks, _) in relaxation.Mix)
        {
            if (picks[stage] == choice)
            {
                return true;
            }
        }

        return false;
    }
}
