namespace SelMaint.Reliability.Numerics;

/// <summary>
/// Adaptive Clenshaw–Curtis integration. Its nodes include both ends of a panel, so a survival curve that drops
/// off a cliff cannot do so unseen. The integrand must be finite at the ends.
/// </summary>
internal static class Quadrature
{
    // Even, so that every second node gives a coarser rule to estimate the error by at no cost.
    private const int Order = 32;

    // Ends the splitting where the tolerance cannot be met.
    private const int MaxPanels = 400;

    private static readonly double[] Nodes =
    [
        .. Enumerable.Range(0, Order + 1).Select(j => (1 - double.CosPi((double)j / Order)) / 2),
    ];
    private static readonly double[] Fine = Weights(Order);
    private static readonly double[] Coarse = Weights(Order / 2);

    /// <summary>
    /// The integral, with an absolute error that is as a rule far below <paramref name="tolerance"/>.
    /// </summary>
    public static double Integrate(Func<double, double> integrand, double from, double to, double tolerance)
    {
        var panels = MaxPanels;
        return Refine(integrand, from, to, tolerance, ref panels);
    }

    private static double Refine(
        Func<double, double> integrand,
        double from,
        double to,
        double tolerance,
        ref int panels
    )
    {
        var width = to - from;
        var fine = 0.0;
        var coarse = 0.0;
        for (var j = 0; j <= Order; j++)
        {
            var value = integrand(from + (width * Nodes[j]));
            fine += Fine[j] * value;
            coarse += j % 2 == 0 ? Coarse[j / 2] * value : 0;
        }

        panels--;
        if (panels <= 0 || !(Math.Abs(fine - coarse) * width > tolerance))
        {
            return fine * width;
        }

        var middle = from + (width / 2);
        return Refine(integrand, from, middle, tolerance, ref panels)
            + Refine(integrand, middle, to, tolerance, ref panels);
    }

    private static double[] Weights(int order) =>
        [
            .. Enumerable
                .Range(0, order + 1)
                .Select(j =>
                {
                    var sum = Enumerable
                        .Range(1, order / 2)
                        .Sum(k => (2 * k == order ? 1 : 2) * double.CosPi(2.0 * k * j / order) / ((4 * k * k) - 1));
                    return (j == 0 || j == order ? 0.5 : 1) * (1 - sum) / order;
                }),
        ];
}
