using MathNet.Numerics;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Policies;

namespace SelMaint.Reliability.Tests.Policies;

/// <summary>
/// Follows many components from new to their replacement, event by event. It takes only the parameters of a model, and
/// reads lives off a table of each lifetime's textbook survival function.
/// </summary>
internal sealed class SimulatedPolicy
{
    private const int TableSize = 60_000;

    private readonly PolicyModel model;
    private readonly double[] ages;
    private readonly double[] hazards;

    public SimulatedPolicy(PolicyModel model)
    {
        this.model = model;
        var (first, last, survival) = Textbook(model.Lifetime);
        var table = Enumerable
            .Range(0, TableSize)
            .Select(row => row == 0 ? 0 : first * Math.Pow(last / first, (double)row / TableSize))
            .Select(age => (Age: age, Hazard: age == 0 ? 0 : -survival(age)))
            .TakeWhile(row => double.IsFinite(row.Hazard))
            .ToList();
        ages = [.. table.Select(row => row.Age)];
        hazards = [.. table.Select(row => row.Hazard)];
    }

    /// <summary>The mean usage between replacements, and the costs that were met for each unit of it.</summary>
    public (double Usage, double CostPerUsage) Run(double threshold, int cycles, int components, Random random)
    {
        var service = model.Service;
        var costs = model.Costs!;
        var ageOf = new double[components];
        var (usage, cost, factor) = (0.0, 0.0, 1.0);

        // Each cycle deals out the same evenly spread draws in a new order, which takes out most of the noise.
        var draws = Enumerable.Range(0, components).Select(index => (index + 0.5) / components).ToArray();
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            random.Shuffle(draws);
            var kept = service.AgeFactor[Math.Min(cycle, service.AgeFactor.Count - 1)];
            var (afterFailure, planned) =
                cycle == cycles - 1
                    ? (costs.FailedReplacement ?? costs.Replacement, costs.Replacement)
                    : (costs.Corrective, costs.Preventive);
            for (var component = 0; component < components; component++)
            {
                var start = ageOf[component];
                var reliabilityAtEnd = Math.Max(draws[component], threshold);
                var hazardAtEnd = LookUp(ages, hazards, start) - (Math.Log(reliabilityAtEnd) / factor);
                var used = Math.Max(0, LookUp(hazards, ages, hazardAtEnd) - start);
                usage += used;
                cost += draws[component] > threshold ? afterFailure : planned;
                ageOf[component] = service.Reduces == AgeReduction.Age ? kept * (start + used) : start + (kept * used);
            }

            factor *= service.HazardFactor[Math.Min(cycle, service.HazardFactor.Count - 1)];
        }

        return (usage / components, cost / usage);
    }

    private static double LookUp(double[] from, double[] to, double value)
    {
        var found = Array.BinarySearch(from, value);
        var above = ~found;
        return found >= 0 ? to[found]
            : above == from.Length ? to[^1]
            : double.Lerp(to[above - 1], to[above], (value - from[above - 1]) / (from[above] - from[above - 1]));
    }

    /// <summary>The ages that the table must span, and the log of the chance to reach an age.</summary>
    private static (double First, double Last, Func<double, double> LogSurvival) Textbook(Lifetime lifetime) =>
        lifetime switch
        {
            WeibullLifetime(var shape, var scale) => (1e-12 * scale, 1e9 * scale, age => -Math.Pow(age / scale, shape)),
            GammaLifetime(var shape, var scale) => (1e-12 * scale, 700 * scale, age =>
                Math.Log(SpecialFunctions.GammaUpperRegularized(shape, age / scale))
            ),
            LognormalLifetime(var mu, var sigma) => (Math.Exp(mu - (8 * sigma)), Math.Exp(mu + (37 * sigma)), age =>
                Math.Log(SpecialFunctions.Erfc((Math.Log(age) - mu) / (sigma * Constants.Sqrt2)) / 2)
            ),
            JiangLifetime(var beta, var gamma, var eta) => (1e-4 * eta, gamma, age =>
                Math.Log((1 - (age / gamma)) / Math.Pow(1 + (age / eta), beta))
            ),
            SarhanApalooLifetime(var alpha, var beta, var gamma, var lambda) => (1e-12 * alpha, 10 * alpha, age =>
                SarhanApaloo(lambda * alpha * SpecialFunctions.Expm1(Math.Pow(age / alpha, beta)), gamma)
            ),
            _ => throw new NotSupportedException(lifetime.GetType().Name),
        };

    private static double SarhanApaloo(double inner, double power) =>
        inner > 20 ? Math.Log(power) - inner : Math.Log(1 - Math.Pow(-SpecialFunctions.Expm1(-inner), power));
}
