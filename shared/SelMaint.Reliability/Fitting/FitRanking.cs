using System.Text.Json;
using static System.FormattableString;

namespace SelMaint.Reliability.Fitting;

/// <summary>Orders fits by AICc, and says what speaks against trusting the best.</summary>
internal static class FitRanking
{
    // Rules of thumb for when a fit deserves a warning.
    private const int FewFailures = 10;
    private const int FailuresPerParameter = 5;

    // By convention, models within 2 of the best AICc are not told apart from it.
    private const double CloseAicc = 2;

    // Up to here a model keeps some support, and is worth naming where the data leave the shape open.
    private const double PlausibleAicc = 7;

    public static FitReport Report(
        DataSummary data,
        FitAttempt[] attempts,
        IEnumerable<string> notes,
        FitOptions options
    )
    {
        var notFitted = attempts
            .GroupBy(attempt => attempt.Family)
            .Where(family => family.All(attempt => attempt.Fit is null))
            .Select(family => new UnfittedFamily(family.Key, family.First().Reason!));
        var models = attempts.Select(attempt => attempt.Fit).OfType<FittedModel>();
        List<FittedModel> fits = [.. models.OrderBy(fit => fit.Aicc ?? double.PositiveInfinity).ThenBy(fit => fit.Aic)];
        var isSettled =
            fits is [var best, ..]
            && options.Shape is null
            && data.Failures >= FewFailures
            && !Rivals(fits, CloseAicc).Any()
            && best.Evidence?.Invoke().Shows(best.HazardShape) == true;
        return new FitReport(
            data,
            fits,
            [.. notFitted],
            [.. notes, .. fits.Count > 0 ? Warnings(data, fits, isSettled) : []]
        )
        {
            IsHazardShapeSettled = isSettled,
        };
    }

    public static string Name<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static string Counted(long count, string one, string many) =>
        Invariant($"{count:N0} {(count == 1 ? one : many)}");

    // The best fit of each other shape.
    private static IEnumerable<FittedModel> Rivals(List<FittedModel> fits, double within) =>
        fits.Where(fit => fit.HazardShape != fits[0].HazardShape && fit.Aicc - fits[0].Aicc < within)
            .DistinctBy(fit => fit.HazardShape);

    private static IEnumerable<string> Warnings(DataSummary data, List<FittedModel> fits, bool isSettled)
    {
        var best = fits[0];
        if (best.Method == FitMethod.LowerBound)
        {
            yield return "Nothing failed, so this is no estimate but a lower bound on the life, at 63 % confidence. "
                + "It rests wholly on the stated shape.";
        }
        else if (data.Failures < Math.Max(FewFailures, FailuresPerParameter * best.ParameterCount))
        {
            yield return $"The data are too few to trust the fit: {Counted(data.Failures, "failure", "failures")} "
                + $"for {Counted(best.ParameterCount, "parameter", "parameters")}.";
        }

        if (best.IsDegenerate)
        {
            var sound = fits.Find(fit => !fit.IsDegenerate);
            yield return $"The best fit, {Name(best.Family)}, is degenerate: "
                + "the data do not determine all its parameters, so it has no intervals."
                + (sound is null ? "" : $" The best that they do determine is {Name(sound.Family)}.");
        }

        if (best.Gap.IsSerious)
        {
            yield return Invariant(
                $"Even the best fit is far from the data: its reliability is off by up to {best.Distance:0.###}."
            );
        }

        if (!isSettled && Rivals(fits, PlausibleAicc).ToList() is [_, ..] rivals)
        {
            var named = rivals.Select(rival =>
                Invariant($"{Name(rival.Family)} ({Name(rival.HazardShape)}) by {rival.Aicc - best.Aicc:0.0}")
            );
            yield return $"The hazard's shape is not settled: in AICc, {Name(best.Family)} ({Name(best.HazardShape)}) "
                + $"leads {string.Join(" and ", named)}.";
        }

        if (best.Sensors.Count == 0 && best.Lifetime.CumulativeHazard(data.OldestAge) < Math.Log(2))
        {
            yield return Invariant($"Most components outlast the oldest age in the data, {data.OldestAge:G6}, ")
                + "so the mean life is an extrapolation.";
        }

        if (
            best.Family is LifetimeFamily.Jiang or LifetimeFamily.SarhanApaloo
            && best.Lifetime.HazardOver(data.OldestAge, 0.05 * data.OldestAge) > 20
        )
        {
            yield return Invariant(
                $"The best fit lets no component live 5 % past the oldest age in the data, {data.OldestAge:G6}; "
            ) + "a plan will count an older one as certain to fail.";
        }
    }
}
