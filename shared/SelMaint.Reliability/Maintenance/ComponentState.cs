namespace SelMaint.Reliability.Maintenance;

/// <summary>Everything about a component's past that its future depends on. The defaults describe a new one.</summary>
public sealed record ComponentState
{
    /// <summary>Effective age, in units of usage: it grows with use and shrinks with maintenance.</summary>
    public double Age { get; init; }

    public bool Working { get; init; } = true;

    /// <summary>What imperfect maintenance has multiplied the hazard by since the last renewal.</summary>
    public double HazardFactor { get; init; } = 1;

    /// <summary>What the sensors' latest readings multiply the hazard by.</summary>
    public double ConditionFactor { get; init; } = 1;

    /// <summary>1 when new, and one more after each action that does not renew.</summary>
    public int Cycle { get; init; } = 1;

    /// <summary>The effective age that the last action left.</summary>
    public double AgeAfterLastMaintenance { get; init; }
}
