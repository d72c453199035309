namespace SelMaint.Planning.Stages;

/// <summary>
/// Chooses how long the lists of choices may be at first, so that a first plan comes soon however large the stages are.
/// </summary>
internal static class Detail
{
    private const double Affordable = 5e7;
    private const int Coarse = 512;

    public static int First(Layout layout)
    {
        for (var detail = 1 << 18; ; detail /= 8)
        {
            var longest = 0.0;
            var steps = 0.0;
            foreach (var stage in layout.Stages)
            {
                var estimate = Estimate(stage, detail, layout, layout.MayDefer(stage));
                longest = Math.Max(longest, estimate.Choices);
                steps += estimate.Steps;
            }

            // A stage that may outgrow even this is first tried coarsely, which costs little and leaves a plan and a
            // bound to fall back on.
            if (detail <= 8 || steps <= Affordable)
            {
                return longest >= detail ? Math.Min(detail, Coarse) : detail;
            }
        }
    }

    // As if no choice were dominated.
    private static (double Choices, double Steps) Estimate(Module module, int detail, Layout layout, bool mayDefer)
    {
        if (module is Unit unit)
        {
            var (first, end) = layout.Options.Of(unit.Component);
            return (end - first, 0);
        }

        var assembly = (Assembly)module;
        var choices = 1.0;
        var steps = 0.0;
        for (var index = assembly.Parts.Length - 1; index >= 0; index--)
        {
            var part = Estimate(assembly.Parts[index], detail, layout, mayDefer);
            var width = assembly.Diagram.Layers[index].Length * layout.Rule.Count;
            var candidates = Math.Min(choices * part.Choices, 16.0 * Math.Max(detail, 64));
            var byPairs = width > 1 || layout.Work.TasksMatter || mayDefer;
            choices = Math.Min(candidates, byPairs ? Math.Min(detail, 48 * Math.Sqrt(detail)) : detail);
            steps += part.Steps + (candidates * (1 + (width / 4.0) + (byPairs ? choices / 100 : 0)));
        }

        return (choices, steps);
    }
}
