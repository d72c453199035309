using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Model;

/// <summary>One of a component's two clocks, over the course of a mission.</summary>
/// <param name="Lifetime">Null for a clock that runs at <paramref name="SteadyRate"/>.</param>
internal readonly record struct FailureClock(Lifetime? Lifetime, double Age, double Factor, double SteadyRate)
{
    // A clock that runs out within this share of the mission does so, for all purposes, at its start.
    private const double Instant = 1e-30;

    public static (FailureClock Local, FailureClock Propagated) Both(WearState wear, double length)
    {
        var local = Of(wear.Type.Lifetime, wear, length);
        var propagated = Of(wear.Type.PropagatedLifetime, wear, length);
        var localEnded = HasEnded(wear.Type.Lifetime);
        var propagatedEnded = HasEnded(wear.Type.PropagatedLifetime);
        return (propagatedEnded && !localEnded ? default : local, localEnded ? default : propagated);

        bool HasEnded(Lifetime? lifetime) => double.IsPositiveInfinity(wear.Hazard(lifetime, Instant * length));
    }

    public double Hazard(double time) => Lifetime is null ? SteadyRate * time : Factor * Lifetime.HazardOver(Age, time);

    public double Hazard(double from, double to) =>
        Lifetime is null ? SteadyRate * (to - from) : Factor * Lifetime.HazardOver(Age + from, to - from);

    public double Rate(double time) =>
        Lifetime is null ? SteadyRate : Factor * Math.Exp(Lifetime.LogHazardRate(Age + time));

    // A perMission lifetime says nothing of when in the mission it ends, so its hazard is spread evenly.
    private static FailureClock Of(Lifetime? lifetime, WearState wear, double length) =>
        lifetime switch
        {
            null => default,
            PerMissionLifetime => new(null, 0, 0, Math.Min(1 / Instant, wear.Hazard(lifetime, length)) / length),
            _ when wear.Hazard(lifetime, Instant * length) > 40 => new(null, 0, 0, 1 / Instant / length),
            _ => new(lifetime, wear.Age, wear.Factor, 0),
        };
}
