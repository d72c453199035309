using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>
/// The coordinates are ln shape and ln H(unit). Unlike the scale, the latter stays well determined under heavy
/// censoring.
/// </summary>
internal sealed class WeibullFamily : Family
{
    public override LifetimeFamily Kind => LifetimeFamily.Weibull;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } = [Logs(0.01, 1e7), new(-300, 300)];

    public override int StartCount => 3;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var shape = Math.Exp(point[0]);
        var life = scale.Unit * Math.Exp(-point[1] / shape);
        return IsUsable(life) ? new WeibullLifetime(shape, life) : null;
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) =>
        [
            ("shape", Positive<WeibullLifetime>(lifetimeAt, of => of.Shape)),
            ("scale", Positive<WeibullLifetime>(lifetimeAt, of => of.Scale)),
        ];

    public override double[] Start(int index, double logRate, Random random) => [LogShape(index, random), logRate];
}
