namespace SelMaint.Reliability.Tests.Fitting;

public class CoverageTests
{
    // Three standard deviations of a 95 % share. The benchmark runs the same study on thousands of fleets.
    [Theory]
    [InlineData("weibull, 15 lives", 300)]
    [InlineData("lognormal, 60 lives", 100)]
    [InlineData("weibull, 100 inspected from a late entry", 100)]
    [InlineData("sensors, 100 units", 60)]
    [InlineData("repairs, 40 units", 30)]
    public void Intervals_hold_the_true_value_about_95_times_in_100(string name, int fleets)
    {
        var slack = 3 * Math.Sqrt(0.95 * 0.05 / fleets);
        Assert.All(CoverageStudy.Run(name, fleets), each => Assert.InRange(each.Coverage, 0.95 - slack, 0.95 + slack));
    }
}
