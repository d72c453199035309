using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Onboarding.Drafting;

/// <summary>The simplest lifetime that some lives support.</summary>
/// <param name="Fit">Null where there was nothing to fit.</param>
internal sealed record LifetimeChoice(Lifetime Lifetime, FitReport? Fit)
{
    /// <summary>With fewer failures a shape is mostly chance.</summary>
    public const int FailuresForShape = 5;

    // Models whose AICc are this close fit about equally well.
    private const double AboutEqual = 2;

    // From the simplest and most usual on.
    private static readonly LifetimeFamily[] Usual =
    [
        LifetimeFamily.Exponential,
        LifetimeFamily.Weibull,
        LifetimeFamily.Lognormal,
        LifetimeFamily.Gamma,
    ];

    /// <summary>What stands in for the data that there is not.</summary>
    public string? Assumption { get; init; }

    /// <param name="wholeRecord">The usage of a typical asset in the whole record.</param>
    public static LifetimeChoice Of(
        ObservedLives observed,
        OnboardingOptions options,
        double wholeRecord,
        CancellationToken cancellation
    )
    {
        var hasLives = observed.Lives.Count > 0;
        var isTooFew = observed.Failures < FailuresForShape;
        if (isTooFew && hasLives && options.Shape is { } shape)
        {
            return Fitted(new FitOptions { Families = [LifetimeFamily.Weibull], Shape = shape }) with
            {
                Assumption = "Too few failures to show wear. The stated shape is assumed.",
            };
        }

        if (observed.Failures == 0)
        {
            var basis = hasLives ? "the usage of all its lives together" : "the length of the record";
            return new(new ExponentialLifetime(hasLives ? observed.Usage : wholeRecord), null)
            {
                Assumption = $"No failure has a known age. Its mean life is assumed: {basis}.",
            };
        }

        isTooFew &= options.Families.Count == 0;
        if (!isTooFew && Simplest(LifeFitter.Fit(observed.Lives, Among(options), cancellation)) is { } chosen)
        {
            return Fitted(new FitOptions { Families = [chosen.Family] });
        }

        var cause = isTooFew ? "Too few failures to show wear" : "No model that was asked for fits soundly";
        return Fitted(new FitOptions { Families = [LifetimeFamily.Exponential] }) with
        {
            Assumption =
                $"{cause}. A constant hazard is assumed, under which no preventive work pays, "
                + "unless you state a shape (--shape).",
        };

        LifetimeChoice Fitted(FitOptions one)
        {
            var report = LifeFitter.Fit(observed.Lives, one, cancellation);
            return new(report.Fits[0].Lifetime, report);
        }
    }

    public static FitOptions Among(OnboardingOptions options) =>
        new() { Families = options.Families is [] ? Usual : options.Families, Threads = Environment.ProcessorCount };

    /// <returns>Null if every fit is degenerate.</returns>
    public static FittedModel? Simplest(FitReport report)
    {
        var sound = report.Fits.Where(fit => !fit.IsDegenerate).ToList();
        var best = sound.Select(ScoreOf).DefaultIfEmpty().Min();
        return sound.Where(fit => ScoreOf(fit) <= best + AboutEqual).MinBy(fit => fit.Family);

        static double ScoreOf(FittedModel fit) => fit.Aicc ?? double.MaxValue;
    }
}
