using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>The reliability of a structure, for the check of a plan. It uses none of the search's code.</summary>
/// <remarks>
/// <para>
/// Method: whatever hangs on one place alone is worked out first, and becomes a leaf. Parts that share nothing are
/// independent. Parts that share a few leaves are taken case by case, the most widely shared first, and those that
/// share more become a <see cref="CaseDiagram"/>. The result is a list of steps, each of whose values is a hazard.
/// Steps 0 and 1 are "always" and "never".
/// </para>
/// <para>Limits: those of <see cref="InputOrders"/>.</para>
/// </remarks>
/// <param name="jointlyWith">
/// For a trigger in a competition, all the triggers of that, whose states are not independent. Otherwise null.
/// </param>
internal sealed class PivotalDecomposition(Func<int, StructureFunction[]?> jointlyWith, SolveEffort effort)
{
    // The cases double with each shared leaf, and each case is derived anew. Beyond this a diagram is quicker.
    private const int MostLeavesCaseByCase = 5;

    public List<Step> Steps { get; } = [default, default];

    private FunctionSimplifier Simplifier => field ??= new(IsJoint, Leaf, effort);

    /// <summary>Adds the steps for a function, and returns the one that has its value.</summary>
    public int Derive(StructureFunction whole)
    {
        if (IsSmallPlainVote(whole))
        {
            return Add(new(StepKind.Vote, whole.Needed, Array.ConvertAll(whole.Parts, StepOf)));
        }

        var function = Simplifier.Reduced(whole);
        if (function.IsLeaf)
        {
            return IsJoint(function) ? Pivot(function, function) : StepOf(function);
        }

        var isPlain = function.IsSeries || function.IsParallel;
        var parts = isPlain ? function.Terms(function.IsSeries) : function.Parts;
        if (isPlain && FunctionSimplifier.Untied(parts, function.IsSeries) is { } untied)
        {
            return Derive(untied);
        }

        var opened = new HashSet<StructureFunction>();
        var groups = DisjointSets.Connected(parts, part => Links(part, opened));
        if (groups.Count == parts.Length || (isPlain && groups.Count > 1))
        {
            var inputs = new int[groups.Count];
            for (var group = 0; group < inputs.Length; group++)
            {
                var needed = function.IsSeries ? groups[group].Count : 1;
                inputs[group] = Derive(StructureFunction.AtLeast(needed, [.. groups[group]]));
            }

            return Add(new(StepKind.Vote, function.IsSeries ? inputs.Length : function.Needed, inputs));
        }

        var shared = SharedLeaves(function);
        if (shared.Sum(leaf => PivotOf(leaf).Length) <= MostLeavesCaseByCase)
        {
            return Pivot(function, shared[0]);
        }

        function = FunctionSimplifier.Unbracketed(function);
        if (Simplifier.WithCompanionsMerged(function) is var merged && merged != function)
        {
            return Derive(merged);
        }

        var (diagram, pivots) = CaseDiagramBuilder.Of(function, PivotOf, effort);
        return Add(new(StepKind.Diagram, 0, Array.ConvertAll(pivots, PivotNumber), diagram));
    }

    // Most stages are a few different components, which needs no tables to see.
    private bool IsSmallPlainVote(StructureFunction function)
    {
        var parts = function.Parts;
        var isPlain = parts.Length is > 0 and <= 16;
        for (var part = 0; isPlain && part < parts.Length; part++)
        {
            isPlain = parts[part].IsLeaf && !IsJoint(parts[part]);
            for (var earlier = 0; earlier < part; earlier++)
            {
                isPlain &= parts[earlier] != parts[part];
            }
        }

        return isPlain;
    }

    private bool IsJoint(StructureFunction leaf) => leaf.Component >= 0 && jointlyWith(leaf.Component) is not null;

    private StructureFunction[] PivotOf(StructureFunction leaf) =>
        IsJoint(leaf) ? jointlyWith(leaf.Component)! : [leaf];

    private int PivotNumber(StructureFunction leaf) => IsJoint(leaf) ? ~leaf.Component : StepOf(leaf);

    private int StepOf(StructureFunction leaf) =>
        leaf.Step >= 0 ? leaf.Step : Add(new(StepKind.Component, leaf.Component, []));

    private StructureFunction Leaf(int needed, StructureFunction[] leaves) =>
        StructureFunction.OfStep(Add(new(StepKind.Vote, needed, Array.ConvertAll(leaves, StepOf))));

    // What a part touches. A function that an earlier part has opened stands for all that is in it.
    private List<StructureFunction> Links(StructureFunction part, HashSet<StructureFunction> opened)
    {
        List<StructureFunction> links = [part];
        for (var index = 0; index < links.Count; index++)
        {
            links.AddRange(opened.Add(links[index]) ? links[index].Parts : []);
        }

        return links.ConvertAll(link => IsJoint(link) ? PivotOf(link)[0] : link);
    }

    // One leaf of each pivot that is reached in more than one way, or is joint; that with the most ways first.
    private List<StructureFunction> SharedLeaves(StructureFunction function)
    {
        var ways = new Dictionary<StructureFunction, double> { [function] = 1 };
        foreach (var vote in Enumerable.Reverse(function.Votes()))
        {
            Array.ForEach(vote.Parts, part => ways[part] = ways.GetValueOrDefault(part) + ways[vote]);
        }

        var shared = ways.Where(each => each.Key.IsLeaf && (each.Value > 1 || IsJoint(each.Key)));
        return [.. shared.OrderByDescending(each => each.Value).Select(each => PivotOf(each.Key)[0]).Distinct()];
    }

    private int Pivot(StructureFunction function, StructureFunction leaf)
    {
        var pivot = PivotOf(leaf);
        var cases = new int[1 << pivot.Length];
        for (var failed = 0; failed < cases.Length; failed++)
        {
            cases[failed] = Derive(function.With(State, []));

            StructureFunction State(StructureFunction each) =>
                Array.IndexOf(pivot, each) is not (>= 0 and var bit) ? each
                : (failed & (1 << bit)) == 0 ? StructureFunction.Always
                : StructureFunction.Never;
        }

        return Add(new(StepKind.Cases, PivotNumber(leaf), cases));
    }

    private int Add(Step step)
    {
        Steps.Add(step);
        return Steps.Count - 1;
    }
}

internal enum StepKind
{
    /// <summary>The hazard of the component with the step's number.</summary>
    Component,

    /// <summary>The step's number of its inputs must work.</summary>
    Vote,

    /// <summary>The step's number is a pivot, and it has an input for each case of that.</summary>
    Cases,

    /// <summary>The step's inputs are the pivots of its diagram.</summary>
    Diagram,
}

/// <summary>
/// One hazard, from those of earlier steps. A pivot is an earlier step, or the complement of the number of a trigger,
/// which stands for all those of its competition.
/// </summary>
internal readonly record struct Step(StepKind Kind, int Number, int[] Inputs, CaseDiagram? Diagram = null);
