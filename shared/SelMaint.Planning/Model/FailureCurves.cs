namespace SelMaint.Planning.Model;

/// <summary>How a component fares at each node of a <see cref="TimeGrid"/>.</summary>
internal sealed class FailureCurves(bool working, double hazard, int nodes)
{
    public bool Working => working;

    /// <summary>Of having failed by the mission's end, by either clock.</summary>
    public double Hazard { get; } = hazard;

    /// <summary>The same, given that it has not propagated a failure.</summary>
    public double HazardIfHarmless { get; set; } = hazard;

    /// <summary>The hazard of having propagated a failure by each node, and last by the mission's end.</summary>
    public double[] Fatal { get; } = new double[nodes + 1];

    public double[] Survival { get; } = new double[nodes];

    public double[] LocalDensity { get; } = new double[nodes];

    public double[] PropagatedDensity { get; } = new double[nodes];
}
