using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>The coordinates are ln β, the log of how far γ lies past the oldest age, and ln(η / unit).</summary>
internal sealed class JiangFamily : Family
{
    private static readonly double LogClosedGap = Math.Log(1e-8);

    public override LifetimeFamily Kind => LifetimeFamily.Jiang;

    public override IReadOnlyList<CoordinateRange> Bounds { get; } =
    [Logs(1e-9, 1e7), Logs(1e-10, 1e9), Logs(1e-30, 1e6)];

    public override int StartCount => 10;

    public override Lifetime? At(double[] point, AgeScale scale)
    {
        var gamma = scale.Oldest + (scale.Unit * Math.Exp(point[1]));
        var eta = scale.Unit * Math.Exp(point[2]);
        return IsUsable(gamma) && IsUsable(eta) ? new JiangLifetime(Math.Exp(point[0]), gamma, eta) : null;
    }

    public override IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    ) =>
        [
            ("beta", Positive<JiangLifetime>(lifetimeAt, of => of.Beta)),
            ("gamma", new Quantity(point => point[1], logGap => scale.Oldest + (scale.Unit * Math.Exp(logGap)))),
            ("eta", Positive<JiangLifetime>(lifetimeAt, of => of.Eta)),
        ];

    public override double[] Start(int index, double logRate, Random random)
    {
        var logEta = index % 2 == 0 ? LogBetween(1e-5, 1e-2, random) : LogBetween(1e-2, 3, random);
        var logEarlyHazard = logRate + LogBetween(0.05, 1, random);
        return
        [
            logEarlyHazard - Math.Log(Math.Log(1 + Math.Exp(-logEta))),
            LogBetween(0.01, 3, random) - Math.Min(0, logRate),
            logEta,
        ];
    }

    // With the oldest age a failure, the likelihood rises as γ falls onto it, and the hazard there is infinite.
    public override string? Divergence(LocalMaximum peak) =>
        peak.Point[1] < LogClosedGap || peak.Derivatives is null
            ? "the likelihood keeps rising as gamma falls onto the oldest failure, so it has no maximum"
            : null;
}
