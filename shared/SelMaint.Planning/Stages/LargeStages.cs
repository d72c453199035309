using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Tells which stages are too large to list. An estimate has to take no choice as dominated, and may be out by a factor
/// of thousands, so some of the stages that it suspects are tried.
/// </summary>
internal static class LargeStages
{
    // About 40 ms. A stage that is listed in this time is better left whole, since each unit slows a proof down.
    private const long StepsForTrial = 3_000_000;

    /// <summary>The stages whose listing may take long, or never end.</summary>
    public static Module[] Suspects(SearchSpace space) =>
        Array.FindAll(space.Stages, stage => ChoiceLimit.MayTakeLong(stage, space));

    /// <summary>Those of the suspects that are larger than the largest that a trial has listed.</summary>
    public static Module[] Among(Module[] suspects, SearchSpace space, double budget)
    {
        // The units of a single stage are few enough in any case.
        if (suspects.Length == 1)
        {
            return suspects;
        }

        Module[] bySize = [.. suspects.OrderByDescending(stage => Combinations(stage, space))];
        var large = 0;
        var listed = bySize.Length;
        for (var next = 0; large < listed; next = (large + listed) / 2)
        {
            if (CanList(bySize[next], space, budget))
            {
                listed = next;
            }
            else
            {
                large = next + 1;
            }
        }

        return bySize[..large];
    }

    /// <summary>How many choices a module has if none is dominated.</summary>
    public static double Combinations(Module module, SearchSpace space)
    {
        space.Effort.Spend(2);
        if (module is CompositeModule composite)
        {
            return composite.Parts.Aggregate(1.0, (product, part) => product * Combinations(part, space));
        }

        var (first, end) = space.Options.Of(((ComponentModule)module).Component);
        return end - first;
    }

    private static bool CanList(Module stage, SearchSpace space, double budget)
    {
        var spec = new TableSpec(double.PositiveInfinity, budget, ChoiceLimit.Finest, Shortening.Sample);
        var builder = new ChoiceBuilder(space, spec, new SetPool());
        try
        {
            return space.Effort.TryWithin(StepsForTrial, () => builder.Stage(stage)) && !builder.HasShortened;
        }
        catch (LimitReachedException) when (!space.Effort.IsExhausted)
        {
            return false;
        }
    }
}
