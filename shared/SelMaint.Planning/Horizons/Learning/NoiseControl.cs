namespace SelMaint.Planning.Horizons;

/// <summary>
/// Takes the luck out of a simulated run's cost, with one fixed set of values. A failure costs about what it takes
/// from a component's value, and what failures take beyond their expectation averages to 0, so it can be subtracted.
/// A run that ends with its components more worn than they began has also left that cost to others.
/// </summary>
internal sealed class NoiseControl
{
    // Any figures keep the mean right, so few ages do.
    private const int Ages = 32;

    private readonly LifeValues values;
    private readonly double[] agesPerUsage;
    private readonly double[] losses;

    public NoiseControl(DesignModel design, LifeValues values)
    {
        this.values = values;
        agesPerUsage = Array.ConvertAll(design.TypeAt, type => Ages / type.OldAge);
        losses = new double[Ages * design.Count];
        for (var index = 0; index < losses.Length; index++)
        {
            var (component, age) = Math.DivRem(index, Ages);
            var part = design.TypeAt[component].New with { Age = (age + 0.5) / agesPerUsage[component] };
            losses[index] =
                values.Of(component, part with { Working = false }, Layers.Endless)
                - values.Of(component, part, Layers.Endless);
        }
    }

    public double LossByFailure(int component, double age) =>
        losses[(Ages * component) + (int)double.MinNative(age * agesPerUsage[component], Ages - 1)];

    /// <summary>Age is never taken for an asset, which it is where the hazard falls.</summary>
    public double WearOf(Part[] parts) =>
        parts.Select((part, component) => Math.Max(0, values.Of(component, part, Layers.Endless))).Sum();
}
