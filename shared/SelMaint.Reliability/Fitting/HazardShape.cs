using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting;

public enum HazardShape
{
    Constant,
    Increasing,
    Decreasing,

    /// <summary>Falls, then rises.</summary>
    Bathtub,

    /// <summary>Rises, then falls.</summary>
    Hump,
}

internal static class HazardShapes
{
    // The rate is smooth in log age, so this many points find its highest and lowest well within what is noticeable.
    private const int Steps = 200;

    // A rise or fall of the rate by less than about a fifth is not worth a name.
    private const double Noticeable = 0.2;

    public static HazardShape Of(Lifetime lifetime, double firstFailure, double oldest)
    {
        var from = Math.Min(firstFailure, oldest / 2);
        var ages = Enumerable
            .Range(0, Steps + 1)
            .Select(step => oldest * Math.Pow(from / oldest, 1 - ((double)step / Steps)));
        double[] rates = [.. ages.Select(lifetime.LogHazardRate)];
        var first = rates[0];
        var last = rates[^1];
        return (last - first) switch
        {
            _ when Math.Min(first, last) - rates.Min() > Noticeable => HazardShape.Bathtub,
            _ when rates.Max() - Math.Max(first, last) > Noticeable => HazardShape.Hump,
            > Noticeable => HazardShape.Increasing,
            < -Noticeable => HazardShape.Decreasing,
            _ => HazardShape.Constant,
        };
    }
}
