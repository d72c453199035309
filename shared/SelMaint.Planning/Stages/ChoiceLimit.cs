namespace SelMaint.Planning.Stages;

/// <summary>
/// Chooses how long the lists of choices may be at first, so that a first plan comes soon however large the stages are.
/// </summary>
internal static class ChoiceLimit
{
    /// <summary>
    /// A list whose choices are compared in pairs may have this many times the square root of the limit, so that its
    /// time too grows about in step with the limit.
    /// </summary>
    public const int PairwiseFactor = 48;

    /// <summary>The first limit that is tried.</summary>
    public const int Finest = 1 << 18;

    // The steps that the first lists may take: about half a second, if no choice were dominated.
    private const double Affordable = 5e7;

    // Short enough to be listed at once, and long enough for a useful first plan.
    private const int Coarse = 512;

    // The factor by which the limit falls until it is affordable.
    private const int Fall = 8;

    // About 20 ms, if no choice were dominated. A stage that may take longer is not worth waiting for without a plan.
    private const double MostStepsForSmallStage = 2e6;

    /// <summary>Whether listing the stage's choices may take long, or never end.</summary>
    public static bool MayTakeLong(Module stage, SearchSpace space) =>
        stage is CompositeModule
        && Estimate(stage, Finest, space, space.MayDefer(stage)).Steps > MostStepsForSmallStage;

    public static int First(SearchSpace space)
    {
        for (var choiceLimit = Finest; ; choiceLimit /= Fall)
        {
            var longest = 0.0;
            var steps = 0.0;
            foreach (var stage in space.Stages)
            {
                var estimate = Estimate(stage, choiceLimit, space, space.MayDefer(stage));
                longest = Math.Max(longest, estimate.Choices);
                steps += estimate.Steps;
            }

            // A stage that may outgrow even this is first tried coarsely, which costs little and leaves a plan and a
            // bound to fall back on. So are all stages when alerts are counted, since two searches then share the time.
            if (choiceLimit <= Fall || steps <= Affordable)
            {
                return longest >= choiceLimit || space.Options.CountedAlerts > 0
                    ? Math.Min(choiceLimit, Coarse)
                    : choiceLimit;
            }
        }
    }

    // As if no choice were dominated.
    private static (double Choices, double Steps) Estimate(
        Module module,
        int choiceLimit,
        SearchSpace space,
        bool mayDefer
    )
    {
        if (module is ComponentModule unit)
        {
            var (first, end) = space.Options.Of(unit.Component);
            return (end - first, 0);
        }

        var composite = (CompositeModule)module;
        var choices = 1.0;
        var steps = 0.0;
        for (var index = composite.Parts.Length - 1; index >= 0; index--)
        {
            var part = Estimate(composite.Parts[index], choiceLimit, space, mayDefer);
            var width = composite.Diagram.Layers[index].Length * space.Rule.Count;
            var candidates = Math.Min(
                choices * part.Choices,
                (double)ChoiceBuilder.CandidatesPerChoice * Math.Max(choiceLimit, 64)
            );
            var byPairs = width > 1 || space.Work.TasksMatter || mayDefer;
            choices = Math.Min(
                candidates,
                byPairs ? Math.Min(choiceLimit, PairwiseFactor * Math.Sqrt(choiceLimit)) : choiceLimit
            );
            steps += part.Steps + (candidates * (1 + (width / 4.0) + (byPairs ? choices / 100 : 0)));
        }

        return (choices, steps);
    }
}
