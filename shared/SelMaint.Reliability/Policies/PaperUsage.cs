using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Policies;

/// <summary>
/// The usage to expect in each cycle by the published approximation, which starts every cycle from the age that a
/// service at the threshold would leave, even if the one before ended in a failure.
/// </summary>
internal static class PaperUsage
{
    // The ages carried from cycle to cycle. More would be more accurate, at a cost by the square.
    private const int Quantiles = 24;

    /// <param name="threshold">0 for running to failure.</param>
    public static IEnumerable<double> OfCycles(PolicyModel model, double threshold) =>
        threshold > 0 ? ToThreshold(model, threshold) : ToFailure(model);

    private static IEnumerable<double> ToThreshold(PolicyModel model, double threshold)
    {
        ComponentState? previous = null;
        var mean = 0.0;
        foreach (var (start, interval) in model.CyclesWithoutFailure(threshold))
        {
            if (start.Age != previous?.Age || start.HazardFactor != previous.HazardFactor)
            {
                mean = model.Lifetime.MeanUsageWithin(start.Age, start.HazardFactor, interval);
            }

            yield return mean;
            previous = start;
        }
    }

    /// <summary>
    /// Each cycle's expected usage when every one runs to failure. No threshold then fixes the age that a cycle starts
    /// from, so its distribution is carried along as equally likely ages. That is exact where the age does not matter,
    /// and within about 1 % elsewhere.
    /// </summary>
    private static IEnumerable<double> ToFailure(PolicyModel model)
    {
        List<ComponentState> states = [new()];
        while (true)
        {
            var means = states.ConvertAll(state => model.Lifetime.MeanResidualLife(state.Age, state.HazardFactor));
            yield return means.Average();
            var next = states
                .Zip(means)
                .SelectMany(pair =>
                    Lives(model, pair.First, pair.Second).Select(life => model.Serviced(pair.First, life))
                );
            states = [.. next.OrderBy(state => state.Age).Chunk(states.Count).Select(Merged)];
            states = states[0] == states[^1] ? [states[0]] : states;
        }
    }

    // The last life stands for the whole tail, so it is the one that makes their mean right.
    private static double[] Lives(PolicyModel model, ComponentState state, double mean)
    {
        double[] lives =
        [
            .. Enumerable
                .Range(0, Quantiles - 1)
                .Select(index =>
                    model.Lifetime.UsageToGather(
                        state.Age,
                        -Math.Log(1 - ((index + 0.5) / Quantiles)) / state.HazardFactor
                    )
                ),
        ];
        var last = (Quantiles * mean) - lives.Sum();
        return [.. lives, last > 0 ? last : 0];
    }

    private static ComponentState Merged(ComponentState[] states)
    {
        var age = Math.Min(states.Sum(state => state.Age / states.Length), double.MaxValue);
        return states[0] with { Age = age, AgeAfterLastMaintenance = age };
    }
}
