using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Domain.Refits;

/// <summary>A component type fitted to the histories of a fleet.</summary>
/// <param name="Model">The best model that the data determine, or failing that the best; null if there is none.</param>
/// <param name="Type">The type with what <paramref name="Model"/> estimates, and all else as it was.</param>
public sealed record TypeFit(FitReport Report, FittedModel? Model, ComponentType Type)
{
    /// <summary>With fewer, even a lifetime's two parameters are guesswork.</summary>
    public const int MinFailures = 5;

    public static TypeFit Of(
        ComponentType type,
        IReadOnlyList<History> histories,
        IReadOnlyList<LifetimeFamily> families,
        bool keepActions,
        CancellationToken cancellation
    )
    {
        var options = new FitOptions
        {
            Families = families,
            Sensors = [.. type.Covariates.Select(covariate => covariate.Sensor)],
            Baselines = type.Covariates.ToDictionary(covariate => covariate.Sensor, covariate => covariate.Baseline),
            KnownEffects = type
                .Actions.Where(action => keepActions || !IsEstimated(action))
                .DistinctBy(action => type.NameInHistories(action))
                .ToDictionary(action => type.NameInHistories(action), action => action.Effect),
        };
        var report = HistoryFitter.Fit(histories, options, cancellation);
        var model = report.Fits.OrderBy(fit => fit.IsDegenerate).FirstOrDefault();
        return new TypeFit(
            report,
            model,
            model is null
                ? type
                : type with
                {
                    Lifetime = model.Lifetime,
                    Actions = [.. type.Actions.Select(action => Refitted(action, type.NameInHistories(action), model))],
                    Covariates = [.. type.Covariates.Select(covariate => Refitted(covariate, model, histories))],
                }
        );
    }

    public static LifetimeFamily FamilyOf(Lifetime lifetime) =>
        lifetime switch
        {
            ExponentialLifetime => LifetimeFamily.Exponential,
            WeibullLifetime => LifetimeFamily.Weibull,
            LognormalLifetime => LifetimeFamily.Lognormal,
            GammaLifetime => LifetimeFamily.Gamma,
            JiangLifetime => LifetimeFamily.Jiang,
            SarhanApalooLifetime => LifetimeFamily.SarhanApaloo,
            _ => throw new ArgumentException(
                "A lifetime that does not depend on usage cannot be fitted.",
                nameof(lifetime)
            ),
        };

    // A renewal and a minimal repair are so by definition; the fitter gives no factors by cycle; a scaled action's
    // price hangs on its factor.
    private static bool IsEstimated(MaintenanceAction action) =>
        action is { ScaleWithAge: false, Effect: { Renews: false, AgeFactor: [< 1], HazardFactor: [_] } };

    // Under a constant hazard an age factor has no effect, so the one that the design had is as good as any.
    private static MaintenanceAction Refitted(MaintenanceAction action, string name, FittedModel model) =>
        model.Actions.FirstOrDefault(fitted => fitted.Action == name) switch
        {
            null => action,
            { AgeFactor: null } fitted => action with
            {
                Effect = action.Effect with { HazardFactor = fitted.Effect.HazardFactor },
            },
            var fitted => action with { Effect = fitted.Effect },
        };

    // The effect of a sensor that never changed is inside the fitted lifetime, and must not count a second time.
    private static Covariate Refitted(Covariate covariate, FittedModel model, IReadOnlyList<History> histories) =>
        model.Sensors.FirstOrDefault(fitted => fitted.Sensor == covariate.Sensor) is { } weighed
            ? covariate with
            {
                Coefficient = weighed.Coefficient.Value,
                Baseline = weighed.Baseline,
            }
            : covariate with
            {
                Baseline = histories
                    .SelectMany(history => history.Events)
                    .Where(step => step.Kind == HistoryEventKind.Sample && step.Name == covariate.Sensor)
                    .Select(step => step.Value)
                    .FirstOrDefault(covariate.Baseline),
            };
}
