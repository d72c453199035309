using MathNet.Numerics;

namespace SelMaint.Reliability.Numerics;

/// <summary>
/// The gamma distribution of scale 1 in log space, far beyond where its probabilities underflow. A power series serves
/// below the mean and Legendre's continued fraction above it. Both slow down near the mean of a huge shape, where
/// Temme's expansion takes over.
/// </summary>
internal readonly record struct GammaTail(double Shape)
{
    // From here four terms of Stirling's series are exact to a double.
    private const double StirlingFrom = 30;

    // Near the mean the series and the fraction need terms by the square root of the shape, while Temme's error falls.
    private const double TemmeFrom = 1e6;

    // Two roundings.
    private const double Precision = 4e-16;

    // Far more than any shape needs; it only ends the loop.
    private const int MaxTerms = 100_000;

    // Either ln Γ(shape), or what is left of it beside the terms that cancel against the kernel of a large shape.
    private readonly double logConstant =
        Shape < StirlingFrom
            ? SpecialFunctions.GammaLn(Shape)
            : StirlingError(Shape) + Constants.LogSqrt2Pi - (0.5 * Math.Log(Shape));

    /// <summary>
    /// ln P(X &gt; x), and the log of x times the hazard rate at x. ln x is passed too, for an x that underflows.
    /// </summary>
    public (double LogSurvival, double LogScaledHazard) At(double x, double logX)
    {
        if (double.IsPositiveInfinity(x))
        {
            return (double.NegativeInfinity, logX);
        }

        var logKernel = LogKernel(x, logX);
        if (Shape > TemmeFrom && Math.Abs((x / Shape) - 1) < 0.005)
        {
            var nearMean = Temme(x);
            return (nearMean, logKernel - nearMean);
        }

        if (x > Shape + 1)
        {
            var logFraction = Math.Log(Fraction(x));
            return (logKernel - logFraction, logFraction);
        }

        var logSurvival = LogSpace.LogOneMinusExp(Math.Max(0, -logKernel - Math.Log(Series(x))));
        return (logSurvival, logKernel - logSurvival);
    }

    /// <summary>The log of x times the density at x.</summary>
    public double LogKernel(double x, double logX) =>
        Shape < StirlingFrom ? (Shape * logX) - x - logConstant : (-Shape * Deviance(x, logX)) - logConstant;

    private static double StirlingError(double shape)
    {
        var square = 1 / (shape * shape);
        return ((1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680)))))) / shape;
    }

    // d − ln(1 + d) for d = x / shape − 1.
    private double Deviance(double x, double logX)
    {
        var d = (x - Shape) / Shape;
        if (Math.Abs(d) > 0.05)
        {
            return d - (d > -0.5 ? LogSpace.LogOnePlus(d) : logX - Math.Log(Shape));
        }

        var sum = 0.0;
        for (var n = 14; n >= 2; n--)
        {
            sum = (1.0 / n) - (d * sum);
        }

        return d * d * sum;
    }

    private double Series(double x)
    {
        var term = 1 / Shape;
        var sum = term;
        for (var n = 1; n < MaxTerms && term > sum * Precision / 8; n++)
        {
            term *= x / (Shape + n);
            sum += term;
        }

        return sum;
    }

    // By Lentz's method.
    private double Fraction(double x)
    {
        var b = x - Shape + 1;
        var fraction = b;
        var c = b;
        var d = 0.0;
        for (var n = 1; n < MaxTerms; n++)
        {
            var a = n * (Shape - n);
            b += 2;
            d = 1 / (b + (a * d));
            c = b + (a / c);
            fraction *= c * d;
            if (Math.Abs((c * d) - 1) < Precision)
            {
                break;
            }
        }

        return fraction;
    }

    private double Temme(double x)
    {
        var eta = Math.CopySign(Math.Sqrt(2 * Deviance(x, Math.Log(x))), x - Shape);
        var z = eta * Math.Sqrt(Shape);
        var correction = (-1.0 / 3) + (eta * ((1.0 / 12) - (eta * ((2.0 / 135) - (eta / 864))))) - (1 / (540 * Shape));
        return NormalTail.LogSurvival(z)
            + LogSpace.LogOnePlus(correction * Math.Exp(NormalTail.LogHazardRate(z)) / Math.Sqrt(Shape));
    }
}
