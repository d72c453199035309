using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>The Weibull lifetimes of one stated shape. The coordinate is ln H(unit).</summary>
internal sealed class StatedShapeFamily(double shape) : Family
{
    public double Shape => shape;

    public override LifetimeFamily Kind => LifetimeFamily.Weibull;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } = [new(-300, 300)];

    public override int StartCount => 1;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var life = scale.Unit * Math.Exp(-point[0] / shape);
        return IsUsable(life) ? new WeibullLifetime(shape, life) : null;
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) =>
        [
            ("shape", new Quantity(_ => shape, stated => stated)),
            ("scale", Positive<WeibullLifetime>(lifetimeAt, of => of.Scale)),
        ];

    public override double[] Start(int index, double logRate, Random random) => [logRate];
}
