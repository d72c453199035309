using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Policies;

/// <summary>The cycles that a component goes through under a threshold, one after another and without end.</summary>
internal static class CycleUsages
{
    // The ages carried from cycle to cycle. More would be more accurate, at a cost by the square.
    private const int Quantiles = 24;

    /// <summary>
    /// Each cycle's usage up to the threshold, and the usage to expect given that it may fail first. As in the
    /// published model, the next cycle starts from the age at the threshold even if this one ended in a failure.
    /// </summary>
    public static IEnumerable<(double Interval, double Mean)> AtThreshold(PolicyModel model, double threshold)
    {
        var state = new ComponentState();
        ComponentState? previous = null;
        var interval = 0.0;
        var mean = 0.0;
        while (true)
        {
            if (state.Age != previous?.Age || state.HazardFactor != previous.HazardFactor)
            {
                interval = Math.Min(
                    model.Lifetime.UsageToGather(state.Age, -Math.Log(threshold) / state.HazardFactor),
                    double.MaxValue
                );
                mean = model.Lifetime.MeanUsageWithin(state.Age, state.HazardFactor, interval);
            }

            yield return (interval, mean);
            previous = state;
            state = Serviced(model, state, interval);
        }
    }

    /// <summary>
    /// Each cycle's expected usage when every one runs to failure. No threshold then fixes the age that a cycle starts
    /// from, so its distribution is carried along as equally likely ages. That is exact where the age does not matter,
    /// and within about 1 % elsewhere.
    /// </summary>
    public static IEnumerable<double> ToFailure(PolicyModel model, CancellationToken cancellation)
    {
        List<ComponentState> states = [new()];
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var means = states.ConvertAll(state => model.Lifetime.MeanResidualLife(state.Age, state.HazardFactor));
            yield return means.Average();
            var next = states
                .Zip(means)
                .SelectMany(pair =>
                    Lives(model, pair.First, pair.Second).Select(life => Serviced(model, pair.First, life))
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

    private static ComponentState Serviced(PolicyModel model, ComponentState state, double usage) =>
        model.Service.Apply(state with { Age = Math.Min(state.Age + usage, double.MaxValue) });
}
