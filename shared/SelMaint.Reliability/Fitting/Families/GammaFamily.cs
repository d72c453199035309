using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>The coordinates are ln shape and ln(mean / unit), which are uncorrelated in complete data.</summary>
internal sealed class GammaFamily : Family
{
    public override LifetimeFamily Kind => LifetimeFamily.Gamma;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } = [Logs(1e-3, 1e12), new(-100, 300)];

    public override int StartCount => 3;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var gammaScale = scale.Unit * Math.Exp(point[1] - point[0]);
        return IsUsable(gammaScale) ? new GammaLifetime(Math.Exp(point[0]), gammaScale) : null;
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) =>
        [
            ("shape", Positive<GammaLifetime>(lifetimeAt, of => of.Shape)),
            ("scale", Positive<GammaLifetime>(lifetimeAt, of => of.Scale)),
        ];

    public override double[] Start(int index, double logRate, Random random) => [LogShape(index, random), -logRate];
}
