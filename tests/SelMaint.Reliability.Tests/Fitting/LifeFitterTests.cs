using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Tests.Fitting;

public class LifeFitterTests
{
    // Aarset (1987) and Meeker and Escobar (1998), as in Tables 1 and 2 of Ikonen et al. (2020). The expected fits are
    // its Tables 3 and 4.
    private static readonly LifeRecord[] Aarset =
    [
        .. new[]
        {
            0.1,
            0.2,
            1,
            1,
            1,
            1,
            1,
            2,
            3,
            6,
            7,
            11,
            12,
            18,
            18,
            18,
            18,
            18,
            21,
            32,
            36,
            40,
            45,
            46,
            47,
            50,
            55,
            60,
            63,
            63,
            67,
            67,
            67,
            67,
            72,
            75,
            79,
            82,
            82,
            83,
            84,
            84,
            84,
            85,
            85,
            85,
            85,
            85,
            86,
            86,
        }.Select(age => LifeRecord.Failed(age)),
    ];

    private static readonly LifeRecord[] Meeker =
    [
        .. new[]
        {
            2.0,
            10,
            13,
            23,
            23,
            28,
            30,
            65,
            80,
            88,
            106,
            143,
            147,
            173,
            181,
            212,
            245,
            247,
            261,
            266,
            275,
            293,
        }.Select(age => LifeRecord.Failed(age)),
        LifeRecord.Survived(300, count: 8),
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(3, LifetimeFamily.Exponential, -241.09, new[] { 45.686 })]
    [InlineData(3, LifetimeFamily.Weibull, -241.00, new[] { 0.94904, 44.913 })]
    [InlineData(3, LifetimeFamily.Jiang, -217.60, new[] { 3.3588e-2, 88.201, 0.13517 })]
    [InlineData(4, LifetimeFamily.Exponential, -142.70, new[] { 241.41 })]
    [InlineData(4, LifetimeFamily.Weibull, -142.62, new[] { 0.92679, 242.59 })]
    [InlineData(4, LifetimeFamily.Jiang, -141.36, new[] { 6.6737e-2, 452.35, 9.5118 })]
    // The root of the score in 40 digits. The paper's 260.19, 4.3280, 0.14848 and 9.5159e-5 are 9e-8 lower in
    // log-likelihood.
    [InlineData(4, LifetimeFamily.SarhanApaloo, -141.23, new[] { 260.1958, 4.3266997, 0.14853433, 9.5283186e-5 })]
    public void Reproduces_the_published_fits(
        int table,
        LifetimeFamily family,
        double logLikelihood,
        double[] parameters
    )
    {
        var fit = Fit(table == 3 ? Aarset : Meeker, family);
        Assert.Equal(logLikelihood, fit.LogLikelihood, 0.005);
        Assert.All(parameters.Zip(fit.Parameters.Values), pair =>
            Assert.Equal(1, pair.Second.Value / pair.First, 1e-4)
        );
        Assert.Equal(
            table == 3 && family == LifetimeFamily.Jiang ? FitMethod.MaximumSpacing : FitMethod.MaximumLikelihood,
            fit.Method
        );
    }

    [Fact]
    public void Finds_a_far_higher_peak_than_the_published_one_from_any_seed()
    {
        Assert.Equal(
            -213.86,
            new LifeLikelihood(LifeSample.Of(Aarset)).Of(new SarhanApalooLifetime(49.05, 3.148, 0.145, 7.181e-5)),
            0.005
        );
        foreach (var seed in Enumerable.Range(1, 5))
        {
            var fit = LifeFitter
                .Fit(Aarset, CoverageStudy.Only(LifetimeFamily.SarhanApaloo) with { Seed = seed }, Token)
                .Fits.Single();
            Assert.Equal(-203.697, fit.LogLikelihood, 0.001);
            Assert.Equal(79.395, fit.Parameters["alpha"].Value, 0.001);
            Assert.Equal(HazardShape.Bathtub, fit.HazardShape);
            Assert.InRange(fit.ReliabilityAt(87, Token).Upper!.Value, 0, 0.3);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(3.6e12)]
    public void The_unit_of_time_changes_nothing(double unit)
    {
        var plain = LifeFitter.Fit(Meeker, cancellation: Token).Fits;
        var scaled = LifeFitter
            .Fit(
                Meeker.Select(life => LifeRecord.FailedBetween(life.Lower * unit, life.Upper * unit, 0, life.Count)),
                null,
                Token
            )
            .Fits;
        Assert.Equal(plain.Select(fit => fit.Family), scaled.Select(fit => fit.Family));
        Assert.All(plain.Zip(scaled), pair =>
        {
            Assert.Equal(pair.First.LogLikelihood, pair.Second.LogLikelihood + (22 * Math.Log(unit)), 1e-6);
            Assert.Equal(1, pair.Second.B10!.Value / unit / pair.First.B10!.Value, 1e-5);
            Assert.Equal(1, pair.Second.MeanLife!.Lower!.Value / unit / pair.First.MeanLife!.Lower!.Value, 1e-3);
        });
    }

    [Fact]
    public void Fits_are_ranked_by_AICc()
    {
        var fits = LifeFitter.Fit(Meeker, cancellation: Token).Fits;
        Assert.Equal(6, fits.Count);
        Assert.Equal(fits.Select(fit => fit.Aicc).Order(), fits.Select(fit => fit.Aicc));
        Assert.Equal(
            (2 * 142.6211) + 4 + (12.0 / 27),
            fits.Single(fit => fit.Family == LifetimeFamily.Weibull).Aicc!.Value,
            1e-3
        );
    }

    [Fact]
    public void An_exponential_interval_ends_where_the_likelihood_has_dropped_by_1_92()
    {
        var mean = Fit(Meeker, LifetimeFamily.Exponential).Parameters["mean"];
        Assert.All([mean.Lower!.Value, mean.Upper!.Value], end =>
            Assert.Equal(1.9207, 22 * (Math.Log(end / mean.Value) + (mean.Value / end) - 1), 2e-3)
        );
    }

    [Theory]
    [InlineData(LifetimeFamily.Weibull)]
    [InlineData(LifetimeFamily.Gamma)]
    public void Every_kind_of_record_counts_with_its_own_probability(LifetimeFamily family)
    {
        var fit = Fit(
            [
                LifeRecord.Failed(30, entry: 10, count: 3),
                LifeRecord.Failed(55),
                LifeRecord.Survived(70, entry: 40, count: 2),
                LifeRecord.FailedBy(20, entry: 5),
                LifeRecord.FailedBetween(35, 60, entry: 15, count: 4),
            ],
            family
        );
        double R(double age) => Math.Exp(-fit.Lifetime.CumulativeHazard(age));
        double Density(double age) => (R(age - 1e-4) - R(age + 1e-4)) / 2e-4;
        var likelihood =
            Math.Pow(Density(30) / R(10), 3)
            * Density(55)
            * Math.Pow(R(70) / R(40), 2)
            * (1 - (R(20) / R(5)))
            * Math.Pow((R(35) - R(60)) / R(15), 4);
        Assert.Equal(Math.Log(likelihood), fit.LogLikelihood, 1e-7);
    }

    [Fact]
    public void A_large_sample_is_fitted_on_all_its_lives()
    {
        var lives = Simulated.Lives(new WeibullLifetime(1.7, 900), 20_000, new Random(3));
        var (shape, scale) = (WeibullLifetime)Fit(lives, LifetimeFamily.Weibull).Lifetime;
        var scoreOfShape = lives.Sum(life =>
            (life.IsFailure ? (1 / shape) + Math.Log(life.Lower / scale) : 0)
            - (Math.Pow(life.Lower / scale, shape) * Math.Log(life.Lower / scale))
        );
        Assert.Equal(0, scoreOfShape, 0.01);
        Assert.Equal(lives.Count(life => life.IsFailure), lives.Sum(life => Math.Pow(life.Lower / scale, shape)), 0.01);
    }

    [Theory]
    [InlineData(0.6, HazardShape.Decreasing)]
    [InlineData(1, HazardShape.Constant)]
    [InlineData(3, HazardShape.Increasing)]
    public void Names_the_shape_of_the_hazard(double shape, HazardShape expected)
    {
        var lives = Enumerable
            .Range(0, 40)
            .Select(rank => LifeRecord.Failed(Math.Pow(-Math.Log((rank + 0.5) / 40), 1 / shape)));
        Assert.Equal(expected, Fit(lives, LifetimeFamily.Weibull).HazardShape);
    }

    [Fact]
    public void A_bathtub_that_has_turned_into_a_simpler_family_is_called_degenerate()
    {
        var report = LifeFitter.Fit(
            Simulated.Lives(new WeibullLifetime(3, 10), 60, new Random(1)),
            CoverageStudy.Only(LifetimeFamily.Jiang),
            Token
        );
        Assert.True(report.Fits.Single().IsDegenerate);
        Assert.Null(report.Fits[0].Parameters["beta"].Upper);
        Assert.Contains(report.Warnings, warning => warning.Contains("degenerate"));
        Assert.Contains(report.Warnings, warning => warning.Contains("far from the data"));
    }

    [Fact]
    public void Data_without_a_finite_fit_get_the_reason()
    {
        Assert.Contains("nothing failed", Reason(LifeRecord.Survived(5, count: 30)));
        Assert.Contains("longest time", Reason(LifeRecord.Survived(5), LifeRecord.Failed(9, count: 3)));
        Assert.Contains(
            "one and the same age",
            Reason(LifeRecord.FailedBy(5, count: 3), LifeRecord.Survived(5, count: 90))
        );
        Assert.Contains("known to have run", Reason(LifeRecord.Failed(0), LifeRecord.FailedBy(4)));
        Assert.Contains("keeps rising", Reason(LifeRecord.FailedBy(1, count: 5), LifeRecord.Survived(9, count: 5)));

        static string Reason(params LifeRecord[] lives) =>
            LifeFitter.Fit(lives, CoverageStudy.Only(LifetimeFamily.Weibull), Token).NotFitted.Single().Reason;
    }

    [Fact]
    public void The_observed_curve_is_Kaplan_and_Meier_s_with_late_entry()
    {
        var fit = Fit(
            [
                LifeRecord.Failed(2),
                LifeRecord.Survived(2),
                LifeRecord.Failed(4),
                LifeRecord.Survived(9),
                LifeRecord.Failed(6, entry: 2),
            ],
            LifetimeFamily.Exponential
        );
        Assert.Equal(
            [(2, 0.75), (4, 0.5), (6, 0.25)],
            fit.Observed.Steps.Select(step => (step.Age, Math.Round(step.Reliability, 12)))
        );
        Assert.Equal(1 - Math.Exp(-2 / 7.0), fit.Distance, 1e-6);
    }

    [Fact]
    public void Failures_in_intervals_are_shared_as_Turnbull_shares_them()
    {
        // The likelihood p · (p + q)² · q³ · (1 − p − q)⁴ is greatest at p = 0.15, q = 0.45.
        var fit = Fit(
            [
                LifeRecord.FailedBy(1),
                LifeRecord.FailedBy(2, count: 2),
                LifeRecord.FailedBetween(1, 2, count: 3),
                LifeRecord.Survived(2, count: 4),
            ],
            LifetimeFamily.Exponential
        );
        Assert.Equal([0.85, 0.4], fit.Observed.Steps.Select(step => Math.Round(step.Reliability, 6)));
    }

    [Fact]
    public void Threads_change_nothing() =>
        Assert.Equal(
            LifeFitter.Fit(Meeker, null, Token).Fits.Select(fit => (fit.Lifetime, fit.B10)),
            LifeFitter.Fit(Meeker, new FitOptions { Threads = 4 }, Token).Fits.Select(fit => (fit.Lifetime, fit.B10))
        );

    [Fact]
    public void A_fit_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => LifeFitter.Fit(Meeker, null, new CancellationToken(true)));

    private static FittedModel Fit(IEnumerable<LifeRecord> lives, LifetimeFamily family) =>
        LifeFitter.Fit(lives, CoverageStudy.Only(family), Token).Fits.Single();
}
