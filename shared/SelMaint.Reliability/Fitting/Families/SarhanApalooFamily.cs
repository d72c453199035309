using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>
/// In its own parameters this likelihood is a thin curved ridge, with λ as small as 1e-12. So the coordinates describe
/// the curve at the age s where the inner hazard y reaches 1 + ln(1 + γ), by which most have failed: ln(s / unit), the
/// log of y's steepness there on log–log axes, ln γ, and w = (s / α)^β as the square of a sinh. At w = 0 the family
/// becomes the exponentiated Weibull.
/// </summary>
internal sealed class SarhanApalooFamily : Family
{
    // Keeps α finite at w = 0, and e^w well within the range of a double.
    private const double MinPower = 1e-7;
    private const double MaxPower = 300;

    // No data tell a steeper curve from a step. A search that is still rising beyond the lesser steepness is taken to
    // be on its way there.
    private const double MaxSteepness = 3e4;
    private const double WallSteepness = 50;

    public override LifetimeFamily Kind => LifetimeFamily.SarhanApaloo;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } =
    [new(-30, 30), Logs(0.05, MaxSteepness), Logs(1e-6, 1e6), new(-Coordinate(MaxPower), Coordinate(MaxPower))];

    public override int StartCount => 16;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var power = Power(point);
        var beta = Beta(point);
        var gamma = Math.Exp(point[2]);
        var alpha = scale.Unit * Math.Exp(point[0] - (Math.Log(power) / beta));
        var lambda = (1 + Math.Log(1 + gamma)) / LogSpace.ExpMinusOne(power) / alpha;
        return IsUsable(alpha) && IsUsable(lambda) ? new SarhanApalooLifetime(alpha, beta, gamma, lambda) : null;
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) =>
        [
            ("alpha", Positive<SarhanApalooLifetime>(lifetimeAt, of => of.Alpha)),
            ("beta", Positive<SarhanApalooLifetime>(lifetimeAt, of => of.Beta)),
            ("gamma", Positive<SarhanApalooLifetime>(lifetimeAt, of => of.Gamma)),
            ("lambda", Positive<SarhanApalooLifetime>(lifetimeAt, of => of.Lambda)),
        ];

    // By turns a gentle curve, and a wall near the oldest age.
    public override double[] Start(int index, double logRate, Random random)
    {
        var isWall = index % 2 == 1;
        var power = Math.Exp(isWall ? LogBetween(1, 40, random) : LogBetween(0.05, 5, random));
        var logBeta = isWall ? LogBetween(3, 50, random) : LogBetween(0.4, 5, random);
        var logSteepness = logBeta + Math.Log(Bend(power));
        var logEarlyShape = LogBetween(0.4, 3, random);
        var logAge =
            Math.Max(0, -logRate / Math.Exp(logEarlyShape)) - (1.5 * random.NextDouble() / Math.Exp(logSteepness));
        return [logAge, logSteepness, logEarlyShape - logBeta, Coordinate(power)];
    }

    public override string? Divergence(LocalMaximum peak)
    {
        var steepness = Math.Exp(peak.Point[1]);
        var isWall =
            steepness > 0.99 * MaxSteepness
            || (steepness > WallSteepness && (!peak.IsSettled || Power(peak.Point) > 0.99 * MaxPower));
        return isWall
            ? "the likelihood keeps rising as the curve turns into a wall at one age, so no finite fit exists"
            : null;
    }

    // As β goes to 0 the family becomes the exponentiated Weibull too.
    public override bool IsAtLimit(double[] point) =>
        Power(point) < 1e-4 || Beta(point) < 0.05 || base.IsAtLimit(point);

    private static double Power(double[] point) => MinPower + Math.Pow(Math.Sinh(point[3]), 2);

    private static double Beta(double[] point) => Math.Exp(point[1]) / Bend(Power(point));

    private static double Coordinate(double power) => Math.Asinh(Math.Sqrt(power));

    // The steepness of y divided by β.
    private static double Bend(double power) => -power / LogSpace.ExpMinusOne(-power);
}
