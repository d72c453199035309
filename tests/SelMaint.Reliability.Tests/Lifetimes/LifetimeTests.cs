using System.Globalization;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Tests;

namespace SelMaint.Reliability.Tests.Lifetimes;

public class LifetimeTests
{
    [Theory]
    [InlineData("hazardOver", 1e-10)]
    [InlineData("logHazardRate", 1e-11)]
    [InlineData("meanResidualLife", 1e-10)]
    public void Matches_values_computed_in_high_precision(string quantity, double tolerance)
    {
        var rows = File.ReadLines(Repository.PathOf("tests/SelMaint.Reliability.Tests/Lifetimes/reference.csv"))
            .Select(line => line.Split(','))
            .Where(cells => cells[0] == quantity)
            .ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, cells =>
        {
            var lifetime = Create(cells[1], [.. cells[2].Split(' ').Select(Number)]);
            var age = Number(cells[3]);
            var argument = Number(cells[4]);
            var expected = Number(cells[5]);
            var actual = quantity switch
            {
                "hazardOver" => lifetime.HazardOver(age, argument),
                "logHazardRate" => lifetime.LogHazardRate(age),
                _ => lifetime.MeanResidualLife(age, argument),
            };
            Assert.Equal(1, actual / expected, tolerance);
        });
    }

    [Fact]
    public void Usage_to_gather_inverts_hazard_over()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var lifetime = Draw(random, trial, decades: 0.7);
            var age = trial % 5 == 0 ? 0 : lifetime.UsageToGather(0, Spread(random, 1));
            var hazard = Spread(random, 3) / 200;
            var usage = lifetime.UsageToGather(age, hazard);
            Assert.True(
                Math.Abs((lifetime.HazardOver(age, usage) / hazard) - 1) < 1e-7,
                $"{lifetime} at {age} for {hazard} gave {usage}"
            );
        }
    }

    [Fact]
    public void Extreme_parameters_and_ages_never_give_NaN_or_a_negative_value()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 1500; trial++)
        {
            var lifetime = Draw(random, trial, decades: trial % 7 == 0 ? 12 : 3);
            var reach = trial % 11 == 0 ? 300 : 15;
            var age = trial % 5 == 0 ? 0 : Spread(random, reach);
            var usage = Spread(random, reach);
            var place = $"{lifetime} at {age} with {usage}";
            Assert.True(lifetime.HazardOver(age, usage) >= 0, $"hazard of {place}");
            Assert.False(double.IsNaN(lifetime.LogHazardRate(age)), $"rate of {place}");
            Assert.True(lifetime.UsageToGather(age, usage) >= 0, $"inverse of {place}");
            Assert.True(lifetime.MeanResidualLife(age, 1.5) >= 0, $"residual life of {place}");
        }
    }

    [Fact]
    public void Nothing_outlives_a_finite_support()
    {
        var lifetime = new JiangLifetime(0.03, 88, 0.1);
        Assert.Equal(double.PositiveInfinity, lifetime.HazardOver(80, 8));
        Assert.Equal(0, lifetime.HazardOver(90, 0));
        Assert.Equal(0, lifetime.MeanResidualLife(90, 1));
        Assert.Equal(8, lifetime.UsageToGather(80, 1000), 1e-9);
    }

    [Fact]
    public void A_per_mission_lifetime_ignores_age_and_usage()
    {
        var lifetime = new PerMissionLifetime(0.9);
        Assert.Equal(-Math.Log(0.9), lifetime.MissionHazard(500, 3));
        Assert.Equal(0, lifetime.HazardOver(500, 3));
        Assert.Equal(double.PositiveInfinity, lifetime.UsageToGather(0, 0.1));
    }

    [Fact]
    public void Mean_usage_within_a_limit_is_the_area_up_to_it() =>
        Assert.Equal(20 * (1 - Math.Exp(-1.5)), new ExponentialLifetime(40).MeanUsageWithin(7, 2, 30), 1e-11);

    [Fact]
    public void Guards_name_the_value()
    {
        Assert.Equal(
            "Shape",
            Assert.Throws<ArgumentOutOfRangeException>(() => new GammaLifetime(double.NaN, 1)).ParamName
        );
        Assert.Equal(
            "usage",
            Assert.Throws<ArgumentOutOfRangeException>(() => new ExponentialLifetime(1).HazardOver(1, -1)).ParamName
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double Spread(Random random, double decades) =>
        Math.Pow(10, decades * ((2 * random.NextDouble()) - 1));

    private static Lifetime Draw(Random random, int trial, double decades)
    {
        string[] names = ["weibull", "exponential", "lognormal", "gamma", "jiang", "sarhanApaloo"];
        var parameters = Enumerable.Range(0, 4).Select(_ => Spread(random, decades)).ToArray();
        return Create(names[trial % names.Length], parameters);
    }

    private static Lifetime Create(string name, double[] p) =>
        name switch
        {
            "weibull" => new WeibullLifetime(p[0], p[1]),
            "exponential" => new ExponentialLifetime(p[0]),
            "lognormal" => new LognormalLifetime(p[0], p[1]),
            "gamma" => new GammaLifetime(p[0], p[1]),
            "jiang" => new JiangLifetime(p[0], p[1], p[2]),
            _ => new SarhanApalooLifetime(p[0], p[1], p[2], p[3]),
        };
}
