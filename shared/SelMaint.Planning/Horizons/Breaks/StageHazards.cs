using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Horizons;

/// <summary>The hazard of each stage and the importance of each component, kept up to date for one thread.</summary>
internal sealed class StageHazards
{
    /// <summary>
    /// A stage with this hazard works only by <see cref="TypeModel.LeastWorks"/>, which is not at all.
    /// </summary>
    public const double Down = 20;

    // Learning values the structure some hundred thousand times, which must take seconds rather than hours.
    private const int MaxDecisions = 100_000;
    private const string TooEntangled =
        "too many components are shared between the branches of the structure to look ahead; set horizon to 1";

    private readonly Stage[] stages;
    private readonly int[] slotOf;

    public StageHazards(DesignModel design, SolveEffort effort)
    {
        slotOf = new int[design.Count];
        StageOf = new int[design.Count];
        Importances = new double[design.Count];
        All = [.. Enumerable.Range(0, design.Count)];
        Hazards = new double[design.Stages.Length];
        Members = Array.ConvertAll(design.Stages, stage => MembersOf(stage).Distinct().ToArray());
        stages = new Stage[Members.Length];
        for (var stage = 0; stage < stages.Length; stage++)
        {
            foreach (var (place, component) in Members[stage].Index())
            {
                slotOf[component] = RiskCircuit.FirstInput + place;
                StageOf[component] = stage;
            }

            var circuit = new RiskCircuit([design.Stages[stage]], Members[stage].Length, InputOf, effort);
            stages[stage] = new(circuit, new Chances[circuit.Slots], new double[circuit.Slots]);
        }

        if (stages.Sum(stage => (long)stage.Circuit.Slots) > MaxDecisions)
        {
            throw new LimitReachedException(TooEntangled);
        }
    }

    public int[][] Members { get; }

    /// <summary>The members of all stages.</summary>
    public int[] All { get; }

    public int[] StageOf { get; }

    public double[] Hazards { get; }

    /// <summary>The share of its stage's reliability that is lost for each unit that a component's falls.</summary>
    public double[] Importances { get; }

    public void Set(int component, double works) =>
        stages[StageOf[component]].Chances[slotOf[component]] = new(1 - works, works);

    public double Evaluate(int stage)
    {
        var (circuit, chances, _) = stages[stage];
        circuit.Evaluate(chances);
        return Hazards[stage] = double.MinNative(chances[circuit.Roots[0]].Hazard, 1000);
    }

    /// <summary>For a stage that has just been evaluated.</summary>
    public void Weigh(int stage)
    {
        var (circuit, chances, importances) = stages[stage];
        circuit.Importances(chances, importances);
        foreach (var component in Members[stage])
        {
            Importances[component] = importances[slotOf[component]];
        }
    }

    private static IEnumerable<int> MembersOf(Module module) =>
        module is CompositeModule composite
            ? composite.Parts.SelectMany(MembersOf).Concat(composite.CompetingFailures?.Triggers ?? [])
            : [((ComponentModule)module).Component];

    private int InputOf(Module module) =>
        module is ComponentModule unit ? slotOf[unit.Component] - RiskCircuit.FirstInput : RiskCircuit.Opened;

    private readonly record struct Stage(RiskCircuit Circuit, Chances[] Chances, double[] Importances);
}
