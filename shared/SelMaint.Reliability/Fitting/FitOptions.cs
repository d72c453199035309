using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Fitting;

public enum LifetimeFamily
{
    Exponential,
    Weibull,
    Lognormal,
    Gamma,
    Jiang,
    SarhanApaloo,
}

/// <summary>What to fit. The same data and options always give the same report.</summary>
public sealed record FitOptions
{
    public const double MinShape = 0.1;
    public const double MaxShape = 50;

    /// <summary>
    /// If empty: all six for lives, and all but the two bathtubs for histories with repairs or sensors.
    /// </summary>
    public IReadOnlyList<LifetimeFamily> Families { get; init; } = [];

    /// <summary>
    /// A Weibull shape that is known, from <see cref="MinShape"/> to <see cref="MaxShape"/>. Only that family is then
    /// fitted, and lives with no failure give a lower bound on its scale.
    /// </summary>
    public double? Shape { get; init; }

    /// <summary>Seeds the places that the search starts from.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many models may be fitted at once. It changes the speed only.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>For histories: the kinds of age reduction to try.</summary>
    public IReadOnlyList<AgeReduction> Reductions { get; init; } =
    [AgeReduction.Age, AgeReduction.AgeSinceLastMaintenance];

    /// <summary>
    /// For histories: the actions whose effect is known, such as a replacement. The effects of all others are
    /// estimated.
    /// </summary>
    public IReadOnlyDictionary<string, MaintenanceEffect> KnownEffects { get; init; } =
        new Dictionary<string, MaintenanceEffect>();

    /// <summary>For histories: the sensors to weigh. Samples of others are ignored.</summary>
    public IReadOnlyList<string> Sensors { get; init; } = [];

    /// <summary>
    /// For histories: sensors' baselines. Without one within 3 standard deviations of it, the mean of the samples is
    /// taken.
    /// </summary>
    public IReadOnlyDictionary<string, double> Baselines { get; init; } = new Dictionary<string, double>();
}
