using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Model;

/// <summary>A problem's components by number, with their ids looked up once.</summary>
internal sealed class ComponentCatalog
{
    private readonly Dictionary<string, int> numbers;
    private readonly double?[] residualLives;
    private readonly ILookup<int, int> dependents;

    public ComponentCatalog(Problem problem)
    {
        Components = [.. problem.Components];
        numbers = new(Count);
        residualLives = new double?[Count];
        Hazards = new HazardCache(Count);
        Types = new ComponentType[Count];
        AsTheyStand = new WearState[Count];
        Triggers = new int[Count][];
        for (var number = 0; number < Count; number++)
        {
            numbers.Add(Components[number].Id, number);
            Types[number] = problem.Types[Components[number].Type];
            AsTheyStand[number] = WearState.Of(Types[number], Components[number].State);
            Triggers[number] = [];
        }

        var pairs = problem.Isolation.SelectMany(rule => rule.Dependents, (rule, id) => (rule.Trigger, id)).ToList();
        foreach (var guarded in pairs.GroupBy(pair => pair.id))
        {
            Triggers[this[guarded.Key]] = [.. guarded.Select(pair => this[pair.Trigger]).Distinct()];
        }

        dependents = pairs.ToLookup(pair => this[pair.Trigger], pair => this[pair.id]);
    }

    public int Count => Components.Length;

    public Component[] Components { get; }

    public ComponentType[] Types { get; }

    public WearState[] AsTheyStand { get; }

    /// <summary>For each component, those whose failure isolates it.</summary>
    public int[][] Triggers { get; }

    public bool HasIsolation => Array.Exists(Triggers, triggers => triggers.Length > 0);

    public bool AnyPropagates => Array.Exists(Types, type => type.PropagatedLifetime is not null);

    public HazardCache Hazards { get; }

    public int this[string id] => numbers[id];

    /// <summary>
    /// The mean residual life that a component's prices scale with. It may be an integral, so it is remembered.
    /// </summary>
    public double ResidualLife(int component) =>
        residualLives[component] ??= Types[component]
            .Lifetime.MeanResidualLife(Components[component].State.Age, Components[component].State.HazardFactor);

    /// <summary>
    /// Whether a component's failure can still cut off a dependent once the component has been isolated by this
    /// trigger. It cannot if the trigger cuts them all off itself.
    /// </summary>
    public bool StillIsolates(int component, int trigger) =>
        dependents[component].Any(dependent => dependent != trigger && !Triggers[dependent].Contains(trigger));

    public bool Propagates(int component) => Types[component].PropagatedLifetime is not null;
}
