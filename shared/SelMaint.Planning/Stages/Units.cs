namespace SelMaint.Planning.Stages;

/// <summary>
/// A system whose large stages are cut into units, such as trains, that can be listed. A unit is one or more members in
/// series, so its hazard is their sum, and a circuit gives the large stages' hazard from those of the units. A stage
/// that can be listed whole is a member of no unit. Over a random mission no hazards add up, so there the whole
/// system is cut as one stage.
/// </summary>
internal sealed class Units
{
    /// <summary>Stands for the unit of a member that is a whole stage.</summary>
    public const int None = -1;

    private readonly SearchSpace space;
    private readonly ChoiceBuilder builder;
    private readonly int mostChoices;
    private readonly List<Module> members = [];
    private readonly List<int> unitOf = [];
    private readonly Dictionary<Module, int> inputs = new(ReferenceEqualityComparer.Instance);
    private readonly double[] risks;

    /// <param name="isLarge">Whether a stage is to be cut. It must be as <see cref="CanCut"/> says.</param>
    /// <param name="mostChoices">About how many choices a member of a unit may have.</param>
    /// <param name="lists">
    /// As the tables will have it. Idealised lists do not tell like loads of unlike tasks apart.
    /// </param>
    public Units(
        SearchSpace space,
        double budget,
        Func<Module, bool> isLarge,
        int mostChoices,
        Shortening lists = Shortening.Sample
    )
    {
        this.space = space;
        this.mostChoices = mostChoices;
        builder = new(space, new(double.PositiveInfinity, budget, ChoiceLimit.Finest, lists), new());
        var large = new List<Module>();
        foreach (var stage in space.Rule.Count == 1 ? space.Stages : [InSeries(space.Stages)])
        {
            if (
                stage is CompositeModule { CompetingFailures: null } composite
                && (space.Rule.Count > 1 || isLarge(stage))
            )
            {
                large.Add(stage);
                Cut(composite);
            }
            else
            {
                members.Add(stage);
                unitOf.Add(None);
            }
        }

        Circuit = new(large, Count, module => inputs.GetValueOrDefault(module, RiskCircuit.Opened), space.Effort);
        risks = new double[Circuit.Slots];
    }

    public int Count { get; private set; }

    public IReadOnlyList<Module> Members => members;

    public RiskCircuit Circuit { get; }

    /// <summary>
    /// Competing failures cannot be taken apart. Over a random mission the hazards of propagating do not add up, and a
    /// rule with an error bounds nothing.
    /// </summary>
    public static bool CanCut(SearchSpace space, Func<Module, bool> isLarge) =>
        space.Rule.Count == 1
            ? !space.Stages.Any(stage => isLarge(stage) && HasLargeCompetition(stage, space))
            : space.Rule.Error == 0 && !space.Stages.Any(stage => stage.Propagates);

    public int UnitOf(int member) => unitOf[member];

    /// <summary>The large stages' hazard, given each unit's.</summary>
    public double Hazard(ReadOnlySpan<double> unitHazards)
    {
        for (var unit = 0; unit < unitHazards.Length; unit++)
        {
            risks[RiskCircuit.FirstInput + unit] = EncodedRisk.FromHazard(unitHazards[unit]);
        }

        space.Effort.Spend(unitHazards.Length);
        return Circuit.Hazard(risks);
    }

    private static bool HasLargeCompetition(Module module, SearchSpace space) =>
        module is CompositeModule { Propagates: true } composite
        && (
            composite.CompetingFailures is null
                ? composite.Parts.Any(part => HasLargeCompetition(part, space))
                : ChoiceLimit.MayTakeLong(composite, space)
        );

    private static bool IsSeries(CompositeModule composite) =>
        composite.Diagram.Outcomes is [0]
        && composite.Diagram.Layers[^1] is [(DecisionDiagram.Works, DecisionDiagram.Fails)]
        && composite.Diagram.Layers.SkipLast(1).All(layer => layer is [(0, DecisionDiagram.Fails)]);

    private CompositeModule InSeries(Module[] parts) =>
        new(parts, DecisionDiagramBuilder.OfVote(parts.Length, parts.Length, space.Effort));

    private void Cut(CompositeModule composite)
    {
        var small = new List<Module>();
        foreach (var part in composite.Parts)
        {
            if (
                part is CompositeModule { CompetingFailures: null } inner
                && LargeStages.Combinations(inner, space) > mostChoices
            )
            {
                Cut(inner);
            }
            else
            {
                small.Add(part);
            }
        }

        if (!IsSeries(composite))
        {
            small.ForEach(part => AddUnit([part]));
        }
        else if (small.Count > 0)
        {
            AddUnit([.. small]);
        }
    }

    // In the circuit the first of the parts stands for them all.
    private void AddUnit(Module[] inSeries)
    {
        Array.ForEach(inSeries, part => inputs[part] = RiskCircuit.Working);
        inputs[inSeries[0]] = Count;
        var rest = inSeries;
        while (rest.Length > 0)
        {
            var taken = rest.Length == 1 ? 1 : builder.LongestSeries(rest, mostChoices);
            members.Add(taken == 1 ? rest[0] : InSeries(rest[..taken]));
            unitOf.Add(Count);
            rest = rest[taken..];
        }

        Count++;
    }
}
