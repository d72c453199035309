using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Onboarding.Drafting;

/// <summary>The simplest lifetime that some lives support.</summary>
internal sealed record LifetimeChoice(Lifetime Lifetime, IReadOnlyList<string> Doubts)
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

    /// <param name="wholeRecord">The usage of a typical asset in the whole record.</param>
    public static LifetimeChoice Of(
        List<LifeRecord> lives,
        OnboardingOptions options,
        double wholeRecord,
        CancellationToken cancellation
    )
    {
        var failures = lives.Count(life => life.IsFailure);
        if (failures < FailuresForShape && lives.Count > 0 && options.Shape is { } shape)
        {
            var stated = new FitOptions { Families = [LifetimeFamily.Weibull], Shape = shape };
            var fitted = LifeFitter.Fit(lives, stated, cancellation);
            return new(
                fitted.Fits[0].Lifetime,
                ["Too few failures to show wear. The stated shape is assumed.", .. fitted.Warnings]
            );
        }

        if (failures == 0)
        {
            var mean = lives.Count > 0 ? lives.Sum(life => life.Lower - life.Entry) : wholeRecord;
            var basis = lives.Count > 0 ? "the usage of all its lives together" : "the length of the record";
            return new(
                new ExponentialLifetime(mean),
                [$"No failure has a known age. Its mean life is assumed: {basis}."]
            );
        }

        var isTooFew = failures < FailuresForShape && options.Families.Count == 0;
        var families =
            isTooFew ? [LifetimeFamily.Exponential]
            : options.Families is [_, ..] named ? named
            : Usual;
        var report = Fit(lives, families, cancellation);
        var sound = report.Fits.Where(fit => !fit.IsDegenerate).ToList();
        if (isTooFew || sound.Count == 0)
        {
            var constant = Fit(lives, [LifetimeFamily.Exponential], cancellation).Fits[0].Lifetime;
            var cause = isTooFew ? "Too few failures to show wear" : "No model that was asked for fits soundly";
            return new(
                constant,
                [$"{cause}. A constant hazard is assumed, under which no preventive work pays; see --shape."]
            );
        }

        var best = sound.Min(ScoreOf);
        var chosen = sound.Where(fit => ScoreOf(fit) <= best + AboutEqual).MinBy(fit => fit.Family)!;
        return new(chosen.Lifetime, Fit(lives, [chosen.Family], cancellation).Warnings);

        static double ScoreOf(FittedModel fit) => fit.Aicc ?? double.MaxValue;
    }

    private static FitReport Fit(
        List<LifeRecord> lives,
        IReadOnlyList<LifetimeFamily> families,
        CancellationToken cancellation
    ) =>
        LifeFitter.Fit(
            lives,
            new FitOptions { Families = families, Threads = Environment.ProcessorCount },
            cancellation
        );
}
