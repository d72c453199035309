using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

// A sounder trigger can be worse, as it isolates later, so no option of a competing trigger dominates another. They
// join last, in every combination.
internal sealed partial class ChoiceBuilder
{
    // Each combination takes an integral for every choice of the dependents, and none can be dropped.
    private const int MaxTriggerCombinations = 100_000;

    private ChoiceList Finish(ChoiceList list, CompositeModule composite, CompetingFailureGrids competition)
    {
        var combinations = Combinations(composite.CompetingFailures!.Triggers);
        var outcomes = composite.Diagram.Outcomes;
        var width = 2 * nodes;
        var most = Math.Min(MaxValuesPerList / (width + 4), CandidatesPerChoice * Math.Max(spec.ChoiceLimit, 64));
        list = Shorten(list, most / Math.Max(1, combinations.Count));
        var finished = Rent(list.Count * combinations.Count, width);
        var logShares = new double[outcomes.Length];
        var risks = new double[outcomes.Length];
        foreach (var options in combinations)
        {
            var triggers = options
                .Select(ChoiceOf)
                .Aggregate(
                    (sum, one) =>
                        new(
                            sum.Cost + one.Cost,
                            sum.Load + one.Load,
                            sum.Deferred + one.Deferred,
                            sum.Tasks + one.Tasks,
                            sets.Union(sum.SetId, one.SetId)
                        )
                );
            var curves = competition.Triggers(Array.ConvertAll(options, option => space.Options[option].Wear));
            for (var index = 0; index < list.Count; index++)
            {
                var choice = list.Choices[index];
                var values = finished.Add(
                    new(
                        choice.Cost + triggers.Cost,
                        choice.Load + triggers.Load,
                        choice.Deferred + triggers.Deferred,
                        choice.Tasks + triggers.Tasks,
                        choice.SetId,
                        triggers.SetId
                    )
                );
                var sums = list.ValuesOf(index)[^(nodes + competition.Width)..];
                for (var node = 0; node < nodes; node++)
                {
                    values[nodes + node] = sums[node] + competition.Run(node, curves[node], sums[nodes..], logShares);
                    for (var failed = 0; failed < outcomes.Length; failed++)
                    {
                        risks[failed] = RiskAt(list.Values, (index * list.Width) + node, outcomes[failed]);
                    }

                    values[node] = EncodedRisk.Mix(logShares, risks);
                }
            }
        }

        var run = list.Count;
        Release(list);
        return Prune(finished, run);
    }

    private List<int[]> Combinations(int[] triggers)
    {
        List<int[]> combinations =
        [
            [],
        ];
        foreach (var (first, end) in triggers.Select(space.Options.Of))
        {
            int[] options = [.. Enumerable.Range(first, end - first).Where(IsOffered)];
            combinations =
                (long)combinations.Count * options.Length * (nodes + 2) <= 3 * MaxTriggerCombinations
                    ? [.. combinations.SelectMany(_ => options, (earlier, option) => (int[])[.. earlier, option])]
                    : throw new LimitReachedException(
                        "the triggers that act on one part of the structure have too many combinations of actions"
                    );
        }

        return combinations;
    }
}
