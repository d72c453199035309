using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests.Structures;

/// <summary>
/// A mission followed one failure at a time, with no formula of the planner's. The state is the set of components that
/// are alive. In each moment, each of their clocks moves some probability to the state without that component, or out
/// of the mission if the failure spreads or the structure is lost. Runge–Kutta steps carry that forward.
/// </summary>
internal sealed class FailureProcess(Problem problem)
{
    private const int Steps = 60;

    private readonly int count = problem.Components.Count;
    private readonly int[] guards =
    [
        .. problem.Components.Select(component =>
            problem
                .Isolation.Where(rule => rule.Dependents.Contains(component.Id))
                .Aggregate(0, (bits, rule) => bits | BitOf(problem, rule.Trigger))
        ),
    ];
    private readonly bool[] works =
    [
        .. Enumerable
            .Range(0, 1 << problem.Components.Count)
            .Select(alive => Enumeration.Works(problem, id => (alive & BitOf(problem, id)) != 0)),
    ];

    /// <param name="renewed">The components that start as new, as bits.</param>
    public double Reliability(int renewed) =>
        problem.Mission.Duration is EmpiricalDuration lengths
            ? lengths.Samples.Average(length => Reliability(renewed, length))
            : Reliability(renewed, ((FixedDuration)problem.Mission.Duration).Value);

    public static int BitOf(Problem problem, string id) =>
        1 << problem.Components.Index().First(each => each.Item.Id == id).Index;

    private static double Rate(Lifetime? clock, double age, double length) =>
        clock switch
        {
            null => 0,
            ExponentialLifetime(var mean) => 1 / mean,
            WeibullLifetime(var shape, var scale) => shape / scale * Math.Pow(age / scale, shape - 1),
            JiangLifetime(var beta, var gamma, var eta) => (beta / (age + eta)) + (1 / (gamma - age)),
            _ => -Math.Log(((PerMissionLifetime)clock).Reliability) / length,
        };

    private double Reliability(int renewed, double length)
    {
        var start = renewed | problem.Components.Where(each => each.State.Working).Sum(each => BitOf(problem, each.Id));
        var chances = new double[works.Length];
        chances[start] = works[start] ? 1 : 0;
        var step = length / Steps;
        for (var taken = 0; taken < Steps; taken++)
        {
            var first = Flow(chances, taken * step);
            var second = Flow(Moved(chances, first, step / 2), (taken + 0.5) * step);
            var third = Flow(Moved(chances, second, step / 2), (taken + 0.5) * step);
            var fourth = Flow(Moved(chances, third, step), (taken + 1) * step);
            chances = Moved(
                Moved(Moved(Moved(chances, first, step / 6), second, step / 3), third, step / 3),
                fourth,
                step / 6
            );
        }

        return chances.Sum();

        double[] Flow(double[] now, double time)
        {
            var flow = new double[now.Length];
            for (var number = 0; number < count; number++)
            {
                var bit = 1 << number;
                var type = problem.Types[problem.Components[number].Type];
                var state = (renewed & bit) != 0 ? new() : problem.Components[number].State;
                var quiet = state.HazardFactor * Rate(type.Lifetime, state.Age + time, length);
                var spreading = state.HazardFactor * Rate(type.PropagatedLifetime, state.Age + time, length);
                for (var alive = bit; alive < now.Length; alive = (alive + 1) | bit)
                {
                    var isIsolated = (guards[number] & ~alive) != 0;
                    flow[alive] -= now[alive] * (quiet + spreading);
                    flow[alive - bit] += works[alive - bit] ? now[alive] * (quiet + (isIsolated ? spreading : 0)) : 0;
                }
            }

            return flow;
        }
    }

    private static double[] Moved(double[] chances, double[] flow, double time)
    {
        var moved = new double[chances.Length];
        for (var state = 0; state < moved.Length; state++)
        {
            moved[state] = chances[state] + (time * flow[state]);
        }

        return moved;
    }
}
