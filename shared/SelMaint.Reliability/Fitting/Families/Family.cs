using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting.Families;

/// <summary>
/// The ages that a family's coordinates are measured against, which makes a fit indifferent to the unit of usage.
/// </summary>
/// <param name="Unit">The size of the oldest ages in the data.</param>
/// <param name="Oldest">The greatest age that some component is known to have reached.</param>
internal readonly record struct AgeScale(double Unit, double Oldest);

/// <summary>
/// A family of lifetimes as the search sees it: coordinates without a unit, in which the likelihood is well
/// conditioned.
/// </summary>
internal abstract class Family
{
    public abstract LifetimeFamily Kind { get; }

    public abstract IReadOnlyList<CoordinateRange> Bounds { get; }

    public abstract int StartCount { get; }

    public int Dimension => Bounds.Count;

    /// <summary>The bathtub families have many peaks, and tend to simpler families at their edges.</summary>
    public bool IsBathtub => Kind is LifetimeFamily.Jiang or LifetimeFamily.SarhanApaloo;

    /// <summary>The families that the options ask for, or else the usual ones.</summary>
    public static List<Family> Of(FitOptions options, IEnumerable<LifetimeFamily> usual) =>
        options switch
        {
            { Shape: null } => [.. (options.Families.Count > 0 ? options.Families.Distinct() : usual).Select(Of)],
            _ when options.Families.Any(family => family != LifetimeFamily.Weibull) => throw new ArgumentException(
                "A stated shape is that of a Weibull lifetime, so no other family can be fitted.",
                nameof(options)
            ),
            { Shape: >= FitOptions.MinShape and <= FitOptions.MaxShape } =>
            [
                new StatedShapeFamily(options.Shape.Value),
            ],
            _ => throw Guard.Outside(nameof(options), options.Shape.Value, "a shape from 0.1 to 50"),
        };

    public static Family Of(LifetimeFamily kind) =>
        kind switch
        {
            LifetimeFamily.Exponential => new ExponentialFamily(),
            LifetimeFamily.Weibull => new WeibullFamily(),
            LifetimeFamily.Lognormal => new LognormalFamily(),
            LifetimeFamily.Gamma => new GammaFamily(),
            LifetimeFamily.Jiang => new JiangFamily(),
            LifetimeFamily.SarhanApaloo => new SarhanApalooFamily(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Not a family of lifetimes."),
        };

    /// <summary>
    /// The lifetime at a point, whose first coordinates are the family's; null if a parameter is past the range of
    /// numbers.
    /// </summary>
    public abstract Lifetime? At(double[] point, AgeScale scale);

    /// <summary>The parameters under the names that a design gives them.</summary>
    public abstract IEnumerable<(string Name, Quantity Quantity)> Parameters(
        Func<double[], Lifetime?> lifetimeAt,
        AgeScale scale
    );

    /// <summary>
    /// A place to start a search from. <paramref name="logRate"/> is the log of the data's failures per unit.
    /// </summary>
    public abstract double[] Start(int index, double logRate, Random random);

    /// <summary>Why this end of a search is no fit at all, or null if it is one.</summary>
    public virtual string? Divergence(LocalMaximum peak) =>
        peak.Derivatives is null || IsAtLimit(peak.Point)
            ? "the likelihood keeps rising as a parameter goes to 0 or to infinity, so no finite fit exists"
            : null;

    /// <summary>Whether the point is on an edge of the family, where it turns into a simpler one.</summary>
    public virtual bool IsAtLimit(double[] point) =>
        Bounds.Where((bound, i) => point[i] <= bound.Min || point[i] >= bound.Max).Any();

    protected static CoordinateRange Logs(double min, double max) => new(Math.Log(min), Math.Log(max));

    protected static double LogBetween(double min, double max, Random random) =>
        Math.Log(min) + (random.NextDouble() * Math.Log(max / min));

    /// <summary>The log of a shape: 1 at first, then by turns above and below it.</summary>
    protected static double LogShape(int index, Random random) =>
        index == 0 ? 0
        : index % 2 == 1 ? LogBetween(2, 6, random)
        : LogBetween(0.3, 0.8, random);

    protected static bool IsUsable(double parameter) => parameter is > 1e-300 and < 1e300;

    protected static Quantity Positive<T>(Func<double[], Lifetime?> lifetimeAt, Func<T, double> parameter)
        where T : Lifetime =>
        Quantity.Positive(point => lifetimeAt(point) is T lifetime ? parameter(lifetime) : double.NaN);
}
