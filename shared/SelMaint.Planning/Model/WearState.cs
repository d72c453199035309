using System.Runtime.CompilerServices;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Model;

/// <summary>A component as it starts the mission.</summary>
/// <param name="Factor">The hazard factor times the function factor.</param>
internal readonly record struct WearState(ComponentType Type, double Age, double Factor, bool Working)
{
    public bool CanPropagate => Working && Type.PropagatedLifetime is not null;

    /// <summary>The usage at which the first of its clocks runs out for certain.</summary>
    public double LastsAtMost =>
        Working ? Math.Min(Type.Lifetime.SupportEnd, Type.PropagatedLifetime?.SupportEnd ?? double.MaxValue) - Age : 0;

    public static WearState Of(ComponentType type, ComponentState state) =>
        new(
            type,
            state.Age,
            Math.Clamp(state.HazardFactor * state.ConditionFactor, double.Epsilon, double.MaxValue),
            state.Working
        );

    /// <summary>The hazard of being failed, by either clock, at the end of a mission of this length.</summary>
    public double Hazard(double length) =>
        Working ? Hazard(Type.Lifetime, length) + Hazard(Type.PropagatedLifetime, length) : double.PositiveInfinity;

    public double Hazard(Lifetime? clock, double length) =>
        clock is null ? 0 : Factor * clock.MissionHazard(Age, length);

    // Comparing whole types would cost more than the hazards that equality is used to cache.
    public bool Equals(WearState other) =>
        ReferenceEquals(Type, other.Type) && Age == other.Age && Factor == other.Factor && Working == other.Working;

    public override int GetHashCode() =>
        RuntimeHelpers.GetHashCode(Type)
        + (int)Vectors.Hash(BitConverter.DoubleToUInt64Bits(Age + (Math.PI * Factor)))
        + (Working ? 1 : 0);
}
