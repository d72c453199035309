using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// The stage tables of one limit on their choices, built as each longest task is asked for, and shared by every search
/// that follows.
/// </summary>
internal sealed class StageTableCache(
    SearchSpace space,
    double budget,
    int choiceLimit,
    Shortening shortening,
    Units? units = null
)
{
    // Bounds the memory. Each table counts as some choices more, so that many small ones are bounded too.
    private const long MaxChoicesKept = 4_000_000;
    private const int ChoicesPerTable = 1000;

    private readonly Dictionary<double, StageTable> tables = [];
    private readonly Dictionary<StageTable, Knapsack?> knapsacks = [];
    private readonly Dictionary<(StageTable, int), Relaxation> roots = [];
    private long choicesKept;

    public int ChoiceLimit => choiceLimit;

    public Units? Units => units;

    /// <inheritdoc cref="StageTable.IgnoresTasks"/>
    public bool IgnoreTasks => space.Work.TasksMatter && shortening == Shortening.Idealise;

    /// <summary>Whether any table so far has had a list shortened.</summary>
    public bool AreShortened { get; private set; }

    /// <summary>
    /// The latest listing near the base of all plans. Its memory goes back to the pool when it is replaced.
    /// </summary>
    public PlanListing? Proof
    {
        get;
        set
        {
            field?.Dispose();
            field = value;
        }
    }

    /// <summary>An empty cache for other lists of the same stages.</summary>
    public StageTableCache Anew(int otherLimit, Shortening how) => new(space, budget, otherLimit, how);

    public StageTable For(double longestTask)
    {
        longestTask = longestTask < space.Options.Longest ? longestTask : double.PositiveInfinity;
        if (!tables.TryGetValue(longestTask, out var table))
        {
            if (choicesKept > MaxChoicesKept)
            {
                tables.Clear();
                knapsacks.Clear();
                roots.Clear();
                choicesKept = 0;
            }

            table = new StageTable(space, new(longestTask, budget, choiceLimit, shortening, units));
            tables[longestTask] = table;
            choicesKept += ChoicesPerTable + ((long)table.Count * table.Nodes);
            AreShortened = AreShortened || table.IsShortened;
        }

        return table;
    }

    /// <summary>Null if some stage has no choice.</summary>
    public Knapsack? Whole(StageTable table)
    {
        if (!knapsacks.TryGetValue(table, out var whole))
        {
            whole = table.HasEmptyStage ? null : new Knapsack(table);
            knapsacks[table] = whole;
        }

        return whole;
    }

    /// <summary>
    /// Keeps a relaxation of everything, whose core serves the searches with tighter limits that follow.
    /// </summary>
    public void Remember(Relaxation relaxation, int horizon) =>
        roots[(relaxation.Knapsack.Table, horizon)] = relaxation;

    public Relaxation? Known(StageTable table, int horizon) => roots.GetValueOrDefault((table, horizon));

    /// <summary>To be called before any limit is loosened.</summary>
    public void Forget()
    {
        roots.Clear();
        Proof = null;
    }
}
