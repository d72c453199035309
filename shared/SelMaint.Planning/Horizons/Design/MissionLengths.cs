using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Horizons;

/// <summary>A few lengths, with weights, that stand for a mission's.</summary>
internal sealed class MissionLengths
{
    public MissionLengths(Mission mission)
    {
        Days = mission.Days;
        var distribution = new DurationDistribution(mission.Duration);
        var panel = distribution.IsFixed ? null : distribution.Over(0, double.PositiveInfinity);
        Lengths = panel?.Points ?? [distribution.Min];
        Weights = Array.ConvertAll(panel?.LogWeights ?? [0], Math.Exp);
        Mean = Math.Max(1e-100, Lengths.Zip(Weights, (length, weight) => length * weight).Sum());
    }

    public double[] Lengths { get; }

    public double[] Weights { get; }

    public double Mean { get; }

    public double Days { get; }

    public bool IsFixed => Lengths.Length == 1;
}
