using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>The coordinates are ln sigma and the normal score of the unit.</summary>
internal sealed class LognormalFamily : Family
{
    public override LifetimeFamily Kind => LifetimeFamily.Lognormal;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } = [Logs(1e-7, 100), new(-40, 100)];

    public override int StartCount => 3;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var sigma = Math.Exp(point[0]);
        return new LognormalLifetime(Math.Log(scale.Unit) - (point[1] * sigma), sigma);
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) =>
        [
            ("mu", new Quantity(point => (lifetimeAt(point) as LognormalLifetime)?.Mu ?? double.NaN, mu => mu)),
            ("sigma", Positive<LognormalLifetime>(lifetimeAt, of => of.Sigma)),
        ];

    public override double[] Start(int index, double logRate, Random random) =>
        [-LogShape(index, random), Math.Clamp(logRate, -3, 3)];
}
