namespace SelMaint.Reliability.Tests.Fitting;

public class CoverageTests
{
    // The chance that a normal variable is within 1.96 / 2 standard deviations of its mean.
    private const double NormalShareWithinHalf = 0.673;

    // Each share may be off by three standard deviations. The benchmark runs the same study on thousands of fleets.
    [Theory]
    [InlineData("weibull, 15 lives", 300)]
    [InlineData("lognormal, 60 lives", 100)]
    [InlineData("weibull, 100 inspected from a late entry", 100)]
    [InlineData("sensors, 100 units", 60)]
    [InlineData("repairs, 40 units", 30)]
    public void Intervals_hold_the_true_value_about_95_times_in_100(string name, int fleets)
    {
        Assert.All(CoverageStudy.Estimates(name, fleets), quantity =>
        {
            AssertNear(0.95, CoverageStudy.Coverage(quantity, width: 1));

            // So few fleets cannot tell 95 % from 100 %, so intervals that are too wide show only in their inner half.
            AssertNear(NormalShareWithinHalf, CoverageStudy.Coverage(quantity, width: 0.5));
        });

        void AssertNear(double share, double observed)
        {
            var slack = 3 * Math.Sqrt(share * (1 - share) / fleets);
            Assert.InRange(observed, share - slack, share + slack);
        }
    }
}
