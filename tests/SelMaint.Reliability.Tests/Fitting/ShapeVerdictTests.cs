using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;

namespace SelMaint.Reliability.Tests.Fitting;

public class ShapeVerdictTests
{
    private static readonly int[] Sizes = [30, 60, 150, 500];

    // Every shape that the rates show counts, as if some family had offered it, so no choice of families does worse.
    [Theory]
    [InlineData(HazardShape.Constant)]
    [InlineData(HazardShape.Increasing)]
    [InlineData(HazardShape.Bathtub)]
    public void At_most_1_in_20_of_the_shapes_that_rates_show_is_wrong(HazardShape truth)
    {
        var verdicts = Logs(truth, 1200)
            .Select(lives => new ShapeEvidence(LifeSample.Of(lives).Spans))
            .SelectMany(evidence => Enum.GetValues<HazardShape>().Where(evidence.Shows));

        AssertSound(truth, [.. verdicts], atLeast: 120);
    }

    [Theory]
    [InlineData(HazardShape.Constant)]
    [InlineData(HazardShape.Increasing)]
    [InlineData(HazardShape.Bathtub)]
    public void At_most_1_in_20_of_the_settled_verdicts_is_wrong(HazardShape truth)
    {
        var verdicts = Logs(truth, 12)
            .Select(lives => LifeFitter.Fit(lives, cancellation: TestContext.Current.CancellationToken))
            .Where(report => report.IsHazardShapeSettled)
            .Select(report => report.Fits[0].HazardShape);

        AssertSound(truth, [.. verdicts], atLeast: 1);
    }

    [Fact]
    public void A_family_that_cannot_take_the_true_shape_settles_nothing()
    {
        var options = new FitOptions { Families = [LifetimeFamily.Weibull] };

        Assert.All(Logs(HazardShape.Bathtub, 24), lives =>
            Assert.False(LifeFitter.Fit(lives, options, TestContext.Current.CancellationToken).IsHazardShapeSettled)
        );
    }

    [Fact]
    public void Wear_shows_through_sensors_and_inspections()
    {
        var options = new FitOptions { Families = [LifetimeFamily.Weibull], Sensors = ["heat"] };
        var cancellation = TestContext.Current.CancellationToken;

        Assert.True(
            HistoryFitter.Fit(Simulated.Sensed(400, new Random(1)), options, cancellation).IsHazardShapeSettled
        );
        Assert.True(
            LifeFitter.Fit(Simulated.Inspections(2000, new Random(1)), options, cancellation).IsHazardShapeSettled
        );
    }

    private static void AssertSound(HazardShape truth, List<HazardShape> verdicts, int atLeast)
    {
        var wrong = verdicts.Count(verdict => verdict != truth);
        Assert.True(
            verdicts.Count >= atLeast && wrong <= 0.05 * verdicts.Count,
            $"{wrong} of {verdicts.Count} are wrong"
        );
    }

    // Each size with each of three hazards, once run to failure and once watched up to a random age.
    private static IEnumerable<LifeRecord[]> Logs(HazardShape truth, int count)
    {
        var random = new Random(1);
        for (var log = 0; log < count; log++)
        {
            var lives = new LifeRecord[Sizes[log % 4]];
            for (var index = 0; index < lives.Length; index++)
            {
                var life = Life(truth, variant: log % 3, random);
                var end = log / 12 % 2 == 0 ? double.PositiveInfinity : 300 * random.NextDouble();
                lives[index] = life < end ? LifeRecord.Failed(life) : LifeRecord.Survived(end);
            }

            yield return lives;
        }
    }

    // A bathtub is the first of two causes to strike, or a weak tenth among sound components.
    private static double Life(HazardShape truth, int variant, Random random)
    {
        return (truth, variant) switch
        {
            (HazardShape.Constant, _) => Weibull(1, 100),
            (HazardShape.Increasing, _) => Weibull(1.4 + (0.8 * variant), 100),
            (_, 0) => Math.Min(Weibull(0.5, 300), Weibull(4, 100)),
            (_, 1) => Math.Min(Weibull(0.8, 300), Weibull(5, 100)),
            _ => random.NextDouble() < 0.1 ? Weibull(1, 5) : Weibull(3, 100),
        };

        double Weibull(double shape, double scale) => scale * Math.Pow(Simulated.Hazard(random), 1 / shape);
    }
}
