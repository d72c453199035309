using SelMaint.Reliability.Fitting.Families;
using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;
using static System.FormattableString;

namespace SelMaint.Reliability.Fitting.Lives;

/// <summary>Fits lifetime distributions to lives that may be censored and truncated, and ranks them by AICc.</summary>
/// <remarks>
/// <para>
/// Method: maximum likelihood. Each family is maximised from seeded starts on a thinned sample, and its best peak is
/// then refined on all the data. Searches that run off to an edge where the likelihood has no maximum are set aside;
/// for the Jiang family, maximum spacing then takes the likelihood's place.
/// </para>
/// <para>
/// Limits: the search is local. With many starts it is very likely, not certain, to find the highest peak of a bathtub
/// family. Lives are taken to be independent, and censoring to say nothing about them.
/// </para>
/// </remarks>
public sealed class LifeFitter
{
    // Each start is the best of a few random draws, since a draw costs one evaluation and a search hundreds.
    private const int DrawsPerStart = 4;

    // A peak on the thinned sample may diverge on the full one, so the next few are tried too.
    private const int PeaksRefined = 6;

    // A sample between the thinnest and the whole, on which most of the refinement is done cheaply.
    private const int MiddleResolution = 12;

    // From the middle sample's peak a true maximum is a few steps away, and each step passes over all the data.
    private const int MaxIterationsOnLargeData = 25;

    // Above this many distinct lives likelihood-ratio intervals are slow, and Wald's are as a rule as good.
    private const int MaxSizeForProfiles = 1000;

    // Between the exact terms for the mean (3/2) and the spread (11/6) of a normal sample.
    private const double BartlettTerm = 1.7;

    // A thinned sample only points the way: settling on it could end deep in a flat edge that the full data would
    // leave.
    private const double ToleranceOnThinnedSample = 1e-4;

    private readonly List<LifeLikelihood> stages;
    private readonly LifeSample sample;
    private readonly AgeScale scale;
    private readonly ObservedCurve observed;
    private readonly int seed;
    private readonly CancellationToken cancellation;

    private LifeFitter(LifeSample sample, int seed, CancellationToken cancellation)
    {
        this.sample = sample;
        this.seed = seed;
        this.cancellation = cancellation;
        scale = new AgeScale(sample.LastAge, sample.Oldest);
        observed = ObservedCurve.Of(sample);
        LifeSample[] sizes = [sample.Thinned(1), sample.Thinned(MiddleResolution), sample];
        stages = [.. sizes.DistinctBy(stage => stage.Size).Select(stage => new LifeLikelihood(stage))];
    }

    /// <summary>
    /// Fits each family and ranks them. Data that allow no fit give a report that says why, not an exception.
    /// </summary>
    public static FitReport Fit(
        IEnumerable<LifeRecord> lives,
        FitOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(lives);
        options ??= new FitOptions();
        var notes = new List<string>();
        var sample = LifeSample.Of(WithoutAgeZero([.. lives], notes));
        var fitter = new Lazy<LifeFitter>(() => new LifeFitter(sample, options.Seed, cancellation));
        var families = Family.Of(options, Enum.GetValues<LifetimeFamily>());
        var attempts = FitAttempt.OfEach(
            families,
            family =>
                WhyUnfittable(sample, family) is { } reason
                    ? FitAttempt.Failed(family.Kind, reason)
                    : fitter.Value.Try(family),
            options.Threads,
            cancellation
        );
        return FitRanking.Report(
            new DataSummary(sample.Lives, sample.FailureCount, sample.LastAge),
            attempts,
            notes,
            options
        );
    }

    // A density at age 0 is 0 or infinite, so such failures can only count as early ones.
    private static LifeRecord[] WithoutAgeZero(LifeRecord[] lives, List<string> notes)
    {
        if (Array.TrueForAll(lives, life => !IsAtZero(life)))
        {
            return lives;
        }

        var dead = lives.Where(life => life.Upper == 0).Sum(life => life.Count);
        var unused = lives.Where(IsUnused).Sum(life => life.Count);
        var rest = lives.Where(life => !IsAtZero(life)).ToList();
        if (unused > 0)
        {
            notes.Add(
                $"Left out {FitRanking.Counted(unused, "component", "components")} still working at age 0, "
                    + "which says nothing about the life."
            );
        }

        if (dead > 0)
        {
            var first = rest.Select(life => life.Lower > 0 ? life.Lower : life.Upper).DefaultIfEmpty(0).Min();
            rest.Add(LifeRecord.FailedBy(first, count: dead));
            notes.Add(
                Invariant($"Counted {FitRanking.Counted(dead, "failure", "failures")} at age 0 as having happened at ")
                    + Invariant($"some age up to {first:G6}, ")
                    + "the least other age in the data. If such components never enter service, remove them."
            );
        }

        return [.. rest];

        static bool IsUnused(LifeRecord life) => life.Lower == 0 && !life.IsFailure;

        static bool IsAtZero(LifeRecord life) => life.Upper == 0 || IsUnused(life);
    }

    private static string? WhyUnfittable(LifeSample sample, Family family) =>
        sample switch
        {
            { FailureCount: 0, Exposure: > 0 } when family is StatedShapeFamily => null,
            { FailureCount: 0 } => FitAttempt.NoFailures,
            { Oldest: 0 } or { Exposure: <= 0 } =>
                "no component is known to have run before it failed, so no finite fit exists",
            _ when family.Dimension == 1 => null,
            { ExactFailureCount: > 0 } when sample.FirstFailure >= sample.Oldest => Invariant(
                $"{(sample.FailureCount == 1 ? "the only failure is" : "every failure is")} at the longest "
            )
                + Invariant($"time, {sample.Oldest:G6}: ")
                + "the likelihood grows without limit as the lifetime narrows onto that age, so no finite fit exists",
            _ when sample.FirstFailure >= sample.Oldest => Invariant(
                $"every component may have failed at one and the same age, near {sample.Oldest:G6}, "
            ) + "so no finite fit of the spread exists",
            _ when family.IsBathtub && sample.FailureCount <= family.Dimension =>
                $"its {family.Dimension} parameters need more than "
                    + $"{FitRanking.Counted(sample.FailureCount, "failure", "failures")}",
            _ => null,
        };

    private FitAttempt Try(Family family)
    {
        if (family is StatedShapeFamily stated && sample.FailureCount == 0)
        {
            return LowerBound(stated);
        }

        var method = FitMethod.MaximumLikelihood;
        var peak = Search(family, method);
        if (family is JiangFamily && family.Divergence(peak) is not null)
        {
            method = FitMethod.MaximumSpacing;
            peak = Search(family, method);
        }

        var reason = double.IsFinite(peak.Value) ? family.Divergence(peak) : FitAttempt.NoFiniteLikelihood;
        if (reason is not null)
        {
            return FitAttempt.Failed(family.Kind, reason);
        }

        var lifetime = family.At(peak.Point, scale)!;
        var bartlettFactor = 1 + (family.Dimension == 1 ? 0 : BartlettTerm / sample.FailureCount);
        var uncertainty = new ConfidenceIntervals(
            ObjectiveOf(family, method, stages[^1]),
            peak,
            isInterior: !family.IsAtLimit(peak.Point),
            bartlettFactor
        );
        var intervals =
            family.IsBathtub || sample.Size > MaxSizeForProfiles ? IntervalMethod.Wald : IntervalMethod.LikelihoodRatio;
        return FitAttempt.Fitted(
            new FittedModel(family, scale, peak, point => family.At(point, scale), uncertainty, intervals, cancellation)
            {
                Method = method,
                LogLikelihood = stages[^1].Of(lifetime),
                Lives = sample.Lives,
                HazardShape = HazardShapes.Of(
                    lifetime,
                    sample.FirstFailure,
                    Math.Min(sample.LastAge, Math.BitDecrement(lifetime.SupportEnd))
                ),
                Observed = observed,
                Gap = observed.GapTo(lifetime),
                Evidence = () => new ShapeEvidence(sample.Spans),
            }
        );
    }

    // No failure has the chance exp(−expected failures). That is 37 % if one was expected, and 5 % if ln 20 were.
    private FitAttempt LowerBound(StatedShapeFamily family)
    {
        var expectedAtUnitScale = -stages[^1].Of(new WeibullLifetime(family.Shape, scale.Unit));
        double[] point = [-Math.Log(expectedAtUnitScale)];
        if (family.At(point, scale) is not { } lifetime)
        {
            return FitAttempt.Failed(family.Kind, FitAttempt.NoFiniteLikelihood);
        }

        var objective = ObjectiveOf(family, FitMethod.LowerBound, stages[^1]);
        var bound = new LocalMaximum(point, objective.ValueAt(point), null, [], IsSettled: false);
        var uncertainty = new ConfidenceIntervals(objective, bound, isInterior: false)
        {
            LowerEnd = [point[0] + Math.Log(Math.Log(20))],
        };
        return FitAttempt.Fitted(
            new FittedModel(
                family,
                scale,
                bound,
                at => family.At(at, scale),
                uncertainty,
                IntervalMethod.OneSided,
                cancellation
            )
            {
                Method = FitMethod.LowerBound,
                LogLikelihood = bound.Value,
                Lives = sample.Lives,
                HazardShape = HazardShapes.Of(lifetime, sample.FirstFailure, sample.LastAge),
                Observed = observed,
                Gap = (observed.GapTo(lifetime).Largest, IsSerious: false),
            }
        );
    }

    private LocalMaximum Search(Family family, FitMethod method)
    {
        var objective = ObjectiveOf(family, method, stages[0]);
        var random = new Random(seed);
        var logRate = Math.Log(sample.FailureCount / (sample.Exposure / scale.Unit));
        var peaks = Enumerable
            .Range(0, family.StartCount)
            .Select(index =>
                Enumerable
                    .Range(0, DrawsPerStart)
                    .Select(_ => family.Start(index, logRate, random))
                    .MaxBy(objective.ValueAt)!
            )
            .Select(start => TrustRegionNewton.Rough(cancellation).Maximise(objective, start))
            .OrderByDescending(peak => peak.Value)
            .DistinctBy(peak => Math.Round(peak.Value, 2))
            .ToList();

        // This likelihood is unbounded on most data, so its estimate is the highest peak that is a true local maximum.
        if (family is not SarhanApalooFamily)
        {
            return Refine(family, method, peaks[0]);
        }

        return peaks
            .Where(peak => family.Divergence(peak with { IsSettled = true }) is null)
            .OrderBy(peak => family.Divergence(peak) is not null)
            .Take(PeaksRefined)
            .Select(peak => Refine(family, method, peak))
            .FirstOrDefault(peak => family.Divergence(peak) is null, peaks[0] with { IsSettled = false });
    }

    private LocalMaximum Refine(Family family, FitMethod method, LocalMaximum peak)
    {
        foreach (var stage in stages)
        {
            var optimiser = TrustRegionNewton.Fine(cancellation);
            optimiser =
                stage.Sample.Size > MaxSizeForProfiles && family.IsBathtub
                    ? optimiser with
                    {
                        MaxIterations = MaxIterationsOnLargeData,
                    }
                    : optimiser;

            peak = (stage == stages[^1] ? optimiser : optimiser with { Tolerance = ToleranceOnThinnedSample }).Maximise(
                ObjectiveOf(family, method, stage),
                peak
            );
            if (family is SarhanApalooFamily && family.Divergence(peak) is not null)
            {
                break;
            }
        }

        return peak;
    }

    // Densities are taken per the data's own unit, so that the objective is the same number whatever unit the ages came
    // in.
    private ObjectiveFunction ObjectiveOf(Family family, FitMethod method, LifeLikelihood likelihood) =>
        ObjectiveFunction.Of(family.Bounds, point => family.At(point, scale) switch
            {
                null => double.NegativeInfinity,
                var lifetime when method == FitMethod.MaximumSpacing => likelihood.SpacingOf(lifetime),
                var lifetime => likelihood.Of(lifetime) + (sample.ExactFailureCount * Math.Log(scale.Unit)),
            });
}
