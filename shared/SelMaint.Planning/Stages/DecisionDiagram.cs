namespace SelMaint.Planning.Stages;

/// <summary>
/// A binary decision diagram, in layers that are evaluated from the last part to the first. Each layer turns the risks
/// of the nodes below it into its own. A slot names one of those, or is <see cref="Works"/> or <see cref="Fails"/>.
/// </summary>
/// <param name="Layers">
/// For each part, and each node of its layer, the slots below that follow if the part works and if it fails.
/// </param>
/// <param name="Outcomes">
/// For each set of failed triggers, as bits, the slot of the first layer that is the whole.
/// </param>
internal sealed record DecisionDiagram((int IfWorks, int IfFails)[][] Layers, int[] Outcomes)
{
    public const int Works = -2;
    public const int Fails = -1;
}
