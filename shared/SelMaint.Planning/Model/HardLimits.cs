using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Model;

/// <summary>Holds components' hard limits against the longest that one mission can be.</summary>
internal sealed class HardLimits(Mission mission)
{
    private readonly double longest = mission.Duration.Longest();

    public static double AllowedBy(HardLimit limit) => limit.Usage ?? limit.Days!.Value;

    /// <summary>The most that the mission can consume of a limit.</summary>
    public double TakenFrom(HardLimit limit) => limit.Usage is null ? mission.Days : longest;

    public Leeway LeewayOf(Component component, ComponentType type) =>
        type.Limits.Count == 0 ? new(component, [], MissionFitsAfterReset: true) : LeewayUnder(type.Limits, component);

    private Leeway LeewayUnder(IReadOnlyList<HardLimit> limits, Component component)
    {
        HardLimit[] due = [.. limits.Where(limit => !Fits(limit, limit.UsedBy(component)))];
        return new(component, due, Array.TrueForAll(due, limit => Fits(limit, used: 0)));
    }

    // Subtracting first keeps amounts near the largest double from overflowing.
    public bool Fits(HardLimit limit, double used) =>
        used - AllowedBy(limit) + TakenFrom(limit) <= Precision.Rounding * AllowedBy(limit);
}
