using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>Which choices a table holds.</summary>
/// <param name="LongestTask">No option may take longer.</param>
/// <param name="Budget">No choice may cost more.</param>
/// <param name="ChoiceLimit">The most choices that a list may have before it is shortened.</param>
internal readonly record struct TableSpec(double LongestTask, double Budget, int ChoiceLimit, Shortening Shortening);

/// <summary>
/// The non-dominated choices of every stage. A plan takes one from each, and their costs, loads and hazards add up.
/// </summary>
internal sealed class StageTable
{
    /// <summary>
    /// Finite hazards are cut off here, far beyond all hope, so that no sum or product of them overflows.
    /// </summary>
    public const double MaxHazard = 1e100;

    // Bounds the memory of one table, at 320 MB.
    private const long MaxValues = 40_000_000;

    private double[] costs;
    private double[] loads;
    private double[] hazards;
    private double[]? deferred;
    private ulong[]? tasks;
    private int[] sets;

    public StageTable(SearchSpace space, TableSpec spec)
    {
        var builder = new ChoiceBuilder(space, spec, SetPool);
        Rule = space.Rule;
        Starts = new int[space.Stages.Length + 1];
        costs = [];
        loads = [];
        hazards = [];
        sets = [];
        deferred = space.Options.CountedAlerts > 0 ? [] : null;
        tasks = space.Work.TasksMatter ? [] : null;
        Reserve(2 * space.Options.Count, 0);
        for (var stage = 0; stage < space.Stages.Length; stage++)
        {
            var list = builder.Stage(space.Stages[stage]);
            Reserve(Count + list.Count, (double)space.Stages.Length / (stage + 1));
            for (var index = 0; index < list.Count; index++)
            {
                if (double.IsFinite(list.Values[index * Nodes]))
                {
                    Add(list.Choices[index], list.ValuesOf(index));
                }
            }

            Starts[stage + 1] = Count;
            HasEmptyStage |= Count == Starts[stage];
        }

        IsShortened = builder.HasShortened;
    }

    public int Count { get; private set; }

    public int Stages => Starts.Length - 1;

    /// <summary>Where each stage's choices begin, and last where all end.</summary>
    public int[] Starts { get; }

    public DurationQuadrature Rule { get; }

    public int Nodes => Rule.Count;

    public bool IsShortened { get; }

    public bool HasEmptyStage { get; }

    public double[] Costs => costs;

    public double[] Loads => loads;

    /// <summary>How many alerts each choice defers. Null if none are counted.</summary>
    public double[]? Deferred => deferred;

    /// <summary>For each choice, its stage's hazard at each length of the rule.</summary>
    public double[] Hazards => hazards;

    private SetPool SetPool { get; } = new();

    public ReadOnlySpan<double> HazardsOf(int choice) => hazards.AsSpan(choice * Nodes, Nodes);

    /// <summary>A hash of what matters about a choice beyond its cost, its load and one hazard.</summary>
    public ulong Signature(int choice)
    {
        var signature = 0UL;
        foreach (var hazard in Nodes > 1 ? HazardsOf(choice) : [])
        {
            signature = Vectors.Hash(signature + BitConverter.DoubleToUInt64Bits(hazard));
        }

        return signature + (tasks?[choice] ?? 0);
    }

    public double[] HazardsOf(ReadOnlySpan<int> choices, double[]? others = null)
    {
        var sums = others?[..] ?? new double[Nodes];
        foreach (var choice in choices)
        {
            for (var node = 0; node < sums.Length; node++)
            {
                sums[node] += hazards[(choice * sums.Length) + node];
            }
        }

        return sums;
    }

    /// <summary>The options with an action that some choices stand for, in the order of the components.</summary>
    public int[] OptionsOf(ReadOnlySpan<int> choices)
    {
        var options = new List<int>();
        foreach (var choice in choices)
        {
            SetPool.Collect(sets[choice], options);
        }

        options.Sort();
        return [.. options];
    }

    private void Add(in Choice choice, ReadOnlySpan<double> values)
    {
        costs[Count] = choice.Cost;
        loads[Count] = choice.Load;
        sets[Count] = choice.SetId;
        deferred?[Count] = choice.Deferred;
        tasks?[Count] = choice.Tasks;
        for (var node = 0; node < values.Length; node++)
        {
            hazards[(Count * values.Length) + node] = double.IsFinite(values[node])
                ? double.MinNative(values[node], MaxHazard)
                : values[node];
        }

        Count++;
    }

    private void Reserve(int count, double expectedGrowth)
    {
        if (count + Vectors.Padding > costs.Length)
        {
            var most = MaxValues / (Nodes + 3);
            var room = Vectors.Padding + (int)Math.Min(most, count * Math.Clamp(1.5 * expectedGrowth, 1, 4));
            if (count > most && expectedGrowth > 0)
            {
                throw new LimitReachedException(LimitReachedException.OutOfRoom);
            }

            Array.Resize(ref costs, room);
            Array.Resize(ref loads, room);
            Array.Resize(ref sets, room);
            Array.Resize(ref hazards, room * Nodes);
            if (deferred is not null)
            {
                Array.Resize(ref deferred, room);
            }

            if (tasks is not null)
            {
                Array.Resize(ref tasks, room);
            }
        }
    }
}
