using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>The coordinate is ln H(unit).</summary>
internal sealed class ExponentialFamily : Family
{
    public override LifetimeFamily Kind => LifetimeFamily.Exponential;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } = [new(-100, 100)];

    public override int StartCount => 1;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var mean = scale.Unit * Math.Exp(-point[0]);
        return IsUsable(mean) ? new ExponentialLifetime(mean) : null;
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) => [("mean", Positive<ExponentialLifetime>(lifetimeAt, of => of.Mean))];

    public override double[] Start(int index, double logRate, Random random) => [logRate];
}
