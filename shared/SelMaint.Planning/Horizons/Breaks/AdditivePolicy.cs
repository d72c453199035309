namespace SelMaint.Planning.Horizons;

/// <summary>Adds to each action's cost the value of the state that it leaves its component in.</summary>
/// <param name="values">Null for one break at a time.</param>
internal sealed class AdditivePolicy(LifeValues? values, BreakWeights weights) : IPolicy
{
    public static AdditivePolicy OneBreakAtATime(DesignModel design) => new(null, new(design.FailureCost));

    public bool Choose(BreakChoice choice, int later)
    {
        if (values is null || later == 0)
        {
            Array.Clear(choice.Values);
        }
        else
        {
            values.Fill(choice, later);
        }

        return choice.Search.Run(WeightsFor(later));
    }

    public double Worth(BreakChoice choice, int later) => choice.Search.Worth(WeightsFor(later));

    private BreakWeights WeightsFor(int later) => later == 0 ? new(weights.FailureCost) : weights;
}
