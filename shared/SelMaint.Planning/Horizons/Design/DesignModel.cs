using System.Collections.Concurrent;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Horizons;

/// <summary>A problem without its components' states: all that stays the same from one break to the next.</summary>
internal sealed class DesignModel
{
    private readonly ConcurrentBag<BreakChoice> idle = [];

    public DesignModel(Problem problem, CancellationToken cancellation)
    {
        var effort = new SolveEffort(cancellation);
        var catalog = new ComponentCatalog(problem);
        Problem = problem;
        Room = new BreakRoom(problem, effort);
        Mission = new MissionLengths(problem.Mission);
        Stages = ModularDecomposition.Stages(problem, catalog, effort);
        TypeIds = [.. problem.Components.Select(component => component.Type).Distinct()];
        Types = Array.ConvertAll(TypeIds, id => new TypeModel(problem.Types[id], problem, Mission, Room));
        TypeNumbers = [.. problem.Components.Select(component => Array.IndexOf(TypeIds, component.Type))];
        TypeAt = Array.ConvertAll(TypeNumbers, number => Types[number]);
        MostHazard = Precision.HazardOf(problem.MinReliability ?? 0);
        HasExactHazards = Mission.IsFixed && !catalog.AnyPropagates;
        DearestAction = Types.SelectMany(type => type.Actions).Max(action => (double?)action.Price) ?? 0;
    }

    public Problem Problem { get; }

    public BreakRoom Room { get; }

    public MissionLengths Mission { get; }

    public Module[] Stages { get; }

    /// <summary>Of the types that are used.</summary>
    public string[] TypeIds { get; }

    public TypeModel[] Types { get; }

    /// <summary>For each component, the place of its type in <see cref="Types"/>.</summary>
    public int[] TypeNumbers { get; }

    public TypeModel[] TypeAt { get; }

    public int Count => TypeAt.Length;

    /// <summary>How many missions follow the next one.</summary>
    public int Later => Problem.Horizon.Missions - 1 ?? Layers.Endless;

    public double MostHazard { get; }

    public double FailureCost => Problem.Costs.Failure;

    public double DearestAction { get; }

    /// <summary>
    /// What learning counts against a break with no plan, beyond the work done in it, so that it does not steer there.
    /// No estimate includes it.
    /// </summary>
    public double NoPlanPenalty => Room.LeastVisit + DearestAction;

    /// <summary>
    /// False where a mission is random or failures propagate, which the stages' hazards only approximate.
    /// </summary>
    public bool HasExactHazards { get; }

    /// <summary>
    /// The true hazard over that of the stages, in typical states. It is set once, as learning begins.
    /// </summary>
    public double HazardScale { get; set; } = 1;

    public Part[] PartsOf(Problem problem) =>
        [.. problem.Components.Select((component, number) => Part.Of(component, TypeAt[number].Type))];

    /// <summary>
    /// Lends one thread the room to decide breaks in. Nothing carries over from one loan to the next.
    /// </summary>
    public T WithChoice<T>(Func<BreakChoice, T> use)
    {
        var choice = idle.TryTake(out var free) ? free : new BreakChoice(this);
        var answer = use(choice);
        idle.Add(choice);
        return answer;
    }
}
