using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Console.Widgets;

/// <summary>The share still working at each age, as observed and as fitted.</summary>
internal static class FitSeries
{
    private const int Steps = 120;

    /// <param name="start">The age at which observation began.</param>
    public static Series[] Of(
        Lifetime fitted,
        double start,
        double end,
        IEnumerable<(double Age, double Reliability)> observed
    )
    {
        var steps = observed.Select(step => new ChartPoint(step.Age, step.Reliability)).ToList();
        var curve = Enumerable
            .Range(0, Steps + 1)
            .Select(step => start + ((end - start) * step / Steps))
            .Select(age => new ChartPoint(age, Math.Exp(-fitted.HazardOver(start, age - start))));
        return
        [
            new("Observed", SeriesStyle.Steps, Tone.Plain, steps is [] ? [] : [new(start, 1), .. steps]),
            new("Fitted", SeriesStyle.Dashed, Tone.Good, [.. curve]),
        ];
    }
}
