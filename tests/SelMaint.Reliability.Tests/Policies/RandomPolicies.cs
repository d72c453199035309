using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Policies;

namespace SelMaint.Reliability.Tests.Policies;

internal static class RandomPolicies
{
    public static IReadOnlyList<string> Families { get; } = ["weibull", "gamma", "lognormal", "jiang", "sarhanApaloo"];

    /// <summary>From early failures to sharp wear-out, with services that keep none to all of the age.</summary>
    public static PolicyModel Model(string family, Random random)
    {
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        double AgeFactor() => Math.Clamp((1.2 * random.NextDouble()) - 0.1, 0, 1);

        var scale = Between(1, 1e5);
        Lifetime lifetime = family switch
        {
            "weibull" => new WeibullLifetime(Between(0.5, 10), scale),
            "gamma" => new GammaLifetime(Between(0.5, 20), scale),
            "lognormal" => new LognormalLifetime(Math.Log(scale), Between(0.1, 1.2)),
            "jiang" => new JiangLifetime(Between(0.02, 0.3), scale, scale * Between(1e-3, 0.1)),
            _ => new SarhanApalooLifetime(scale, Between(1, 5), Between(0.1, 1), Between(1e-3, 1) / scale),
        };
        var service = new MaintenanceEffect
        {
            AgeFactor = [AgeFactor(), AgeFactor()],
            HazardFactor = [Between(1, 1.3), Between(1, 1.1)],
            Reduces = (AgeReduction)random.Next(2),
        };
        var corrective = Between(1, 30);
        var replacement = Between(2, 50);
        return new PolicyModel(lifetime, service)
        {
            Costs = new(corrective, 1, replacement, replacement + corrective - 1),
        };
    }

    public static double Threshold(Random random) =>
        random.Next(4) switch
        {
            0 => 0,
            1 => 1 - (0.1 * random.NextDouble()),
            _ => random.NextDouble(),
        };
}
