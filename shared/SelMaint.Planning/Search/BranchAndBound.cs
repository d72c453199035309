using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// Finds the plan with the least objective within the limits, and proves it. A plan takes one choice from each stage,
/// and costs, loads, hazards (−ln R) and deferred alerts add up over stages. With the crew and the longest task fixed,
/// that is a multiple-choice knapsack: minimise one sum with the others capped.
/// </summary>
/// <remarks>
/// <para>
/// Method: a node is a <see cref="WorkRange"/> with the choices still open in it, and the node with the best bound is
/// taken first. Its <see cref="Relaxation"/> gives the bound and a base plan. A range of several crews or longest tasks
/// is split in two. In a single one, a <see cref="PlanListing"/> holds every plan up to some summed excess over the
/// base, and grows in rounds until that excess covers the gap between the bound and the best plan, which closes the
/// node. A stage whose choices are much larger than the others' is branched on, since the bound cannot see it.
/// </para>
/// <para>
/// Limits: the problem is NP-hard, and the work is exponential at worst. Memory is bounded, so a node may be given up
/// unproved. <see cref="Bound"/> allows for that, and is valid whenever the search is stopped.
/// </para>
/// </remarks>
internal sealed class BranchAndBound(SearchSpace space, StageTableCache tables, Incumbent incumbent, bool idealised)
{
    /// <summary>The share of the tolerance that a proof may use up. The rest is left for rounding.</summary>
    public const double ToleranceUsed = 0.95;

    // The size of a node's first listing, and its growth in each round. An easy node is spared a long list, and with
    // this growth the earlier rounds together cost a third of the last.
    private const int FirstCapacity = 128;
    private const int CapacityGrowth = 4;

    // Trying a branch takes two relaxations, which a short listing does not repay.
    private const int BranchFromCapacity = 8192;

    // These bound the memory of one listing, and of all open nodes.
    private const int MaxCapacity = 1 << 20;
    private const long MaxChoicesHeld = 5_000_000;

    // Until this many steps are spent, the tolerance is not used: small problems get the exact optimum.
    private const long StepsForExactness = 10_000;

    // A bound from idealised choices has to come within the tolerance of a real plan that another search finds, so its
    // own search may use only a part.
    private const double ToleranceUsedWhenIdealised = 0.4;

    private readonly PriorityQueue<Node, (double Bound, long Order)> open = new();
    private readonly RelaxationBuilder builder = new(space, incumbent.Objective);
    private readonly long start = space.Effort.Spent;
    private double closedBound = double.PositiveInfinity;
    private long created;
    private long choicesHeld;
    private Node? current;

    /// <summary>No plan has a lower objective. Infinity if there is no plan.</summary>
    public double Bound =>
        Math.Min(
            Math.Min(
                Math.Min(incumbent.Value, incumbent.Doubt),
                Math.Min(closedBound, current?.Bound ?? double.PositiveInfinity)
            ),
            open.TryPeek(out var node, out _) ? node.Bound : double.PositiveInfinity
        );

    public long Spent => space.Effort.Spent - start;

    private Measure Objective => incumbent.Objective;

    private Figures Cutoff =>
        incumbent.Beating(
            Spent < StepsForExactness ? 0
            : idealised ? ToleranceUsedWhenIdealised
            : ToleranceUsed
        );

    /// <param name="loadShare">The share of the cap on the load that plans may use.</param>
    public void Run(double loadShare, Func<bool> goOn)
    {
        current = new Node(default, null, 0);
        foreach (var range in WorkRange.Covering(space, Objective, incumbent.Limits, loadShare))
        {
            Push(new Node(range, null, 0) { HoldsAll = range.IsSingle && !idealised && space.IsLinear });
        }

        for (current = null; goOn() && open.TryDequeue(out current, out _); current = null)
        {
            choicesHeld -= current.Size;
            if (!Close(current))
            {
                Refine(current);
            }
        }
    }

    private void Push(Node node)
    {
        choicesHeld += node.Size;
        created++;

        // Among equal bounds the newest node comes first.
        open.Enqueue(node, (node.Bound, -created));
    }

    private bool Close(Node node)
    {
        var cutoff = Cutoff;
        var worthwhile = Math.Min(cutoff[Objective], double.MaxValue);
        if (
            node.Bound <= worthwhile
            && (node.Relaxation is null || node.PassedOver <= worthwhile || node.Relaxation.Room(cutoff) > node.Covered)
        )
        {
            return false;
        }

        closedBound = double.IsFinite(incumbent.Value)
            ? Math.Min(closedBound, Math.Max(node.Bound, cutoff[Objective]))
            : closedBound;
        return true;
    }

    private void Refine(Node node)
    {
        if (node.Relaxation is not { } relaxation)
        {
            var table = tables.For(node.Range.Levels[^1]);
            var parent = node.Parent;
            var known = parent?.Knapsack.Table == table ? parent : tables.Known(table, node.Range.Horizon);

            // A root keeps the plans that tie, too, for the searches that will choose among them.
            var limits = parent is null ? incumbent.Matching : incumbent.Limits;
            if (Relax(node, known is null ? tables.Whole(table) : known.Core(limits), limits, parent ?? known))
            {
                Push(node);
            }

            if (parent is null && node is { Relaxation: { } root, Range.LoadShare: 1 })
            {
                tables.Remember(root, node.Range.Horizon);
            }
        }
        else if (node.Range.IsSingle)
        {
            Search(node, relaxation);
        }
        else
        {
            // A range may take long to narrow down, and a curved bound is weak until there is a plan to beat.
            if (!idealised && !double.IsFinite(incumbent.Value) && (node.Range.Levels.Count > 1 || relaxation.IsCurved))
            {
                using var listing = new PlanListing(relaxation, incumbent.Limits, FirstCapacity, idealised, space);
                listing.OfferTo(incumbent);
            }

            var (lower, upper) = node.Range.Split(space, relaxation.MixTotals.Load);
            Push(new Node(lower, relaxation, node.Bound));
            Push(new Node(upper, relaxation, node.Bound));
        }
    }

    private bool Relax(Node node, Knapsack? knapsack, Figures limits, Relaxation? similar)
    {
        node.Relaxation = builder.Relax(knapsack, node.Range, limits, similar);
        node.Parent = null;
        if (node.Relaxation is null || node.Relaxation.Room(incumbent.Limits) < 0)
        {
            return false;
        }

        node.Bound = Math.Max(node.Bound, node.Relaxation.Bound(incumbent.Limits, 0));
        return true;
    }

    private void Search(Node node, Relaxation relaxation)
    {
        // A listing of all plans takes in those that tie, and is kept for choosing among them.
        var listing = new PlanListing(
            relaxation,
            node.HoldsAll ? incumbent.Matching : Cutoff,
            node.Capacity,
            idealised,
            space
        );
        var (passedOver, isMisled) = listing.OfferTo(incumbent);
        node.Covered = listing.Covered;
        node.PassedOver = passedOver;
        if (node.HoldsAll)
        {
            tables.Proof = listing;
        }
        else
        {
            listing.Dispose();
        }

        var beyond =
            relaxation.Room(incumbent.Limits) <= node.Covered
                ? double.PositiveInfinity
                : relaxation.Bound(incumbent.Limits, Math.Max(0, node.Covered));
        node.Bound = Math.Max(node.Bound, Math.Min(beyond, passedOver));
        if (relaxation.Knapsack.Stages == 0 || Close(node))
        {
            return;
        }

        var mustBranch = node.Capacity == MaxCapacity || (isMisled && relaxation.Room(Cutoff) <= node.Covered);
        var mayBranch = (mustBranch || node.Capacity >= BranchFromCapacity) && choicesHeld < MaxChoicesHeld;
        if (mayBranch && TryBranch(node, relaxation, mustBranch))
        {
            return;
        }

        if (mustBranch)
        {
            closedBound = Math.Min(closedBound, node.Bound);
            return;
        }

        node.Capacity = Math.Min(MaxCapacity, CapacityGrowth * node.Capacity);
        Push(node);
    }

    // Branching pays if it lifts the bound by more than the listing has.
    private bool TryBranch(Node node, Relaxation relaxation, bool regardless)
    {
        var children = new List<Node>();
        var before = relaxation.Bound(incumbent.Limits, 0);
        var gain = 0.0;
        foreach (var knapsack in Branching.Split(relaxation, relaxation.Room(incumbent.Limits), space.Effort))
        {
            var child = new Node(node.Range, null, node.Bound);
            var isOpen = Relax(child, knapsack, incumbent.Limits, relaxation);
            gain = Math.Max(
                gain,
                isOpen ? child.Relaxation!.Bound(incumbent.Limits, 0) - before : double.PositiveInfinity
            );
            if (isOpen)
            {
                children.Add(child);
            }
        }

        if (regardless || gain > Math.Max(0, node.Covered) || children.Count == 0)
        {
            children.ForEach(Push);
            return true;
        }

        return false;
    }

    private sealed class Node(WorkRange range, Relaxation? parent, double bound)
    {
        public WorkRange Range => range;

        /// <summary>Whether every plan is in this node, and its rows are the whole truth about them.</summary>
        public bool HoldsAll { get; init; }

        /// <summary>The relaxation of the range that this one was split from, until it has its own.</summary>
        public Relaxation? Parent { get; set; } = parent;

        public Relaxation? Relaxation { get; set; }

        public double Bound { get; set; } = bound;

        public int Capacity { get; set; } = FirstCapacity;

        /// <inheritdoc cref="PlanListing.Covered"/>
        public double Covered { get; set; } = -double.Epsilon;

        /// <summary>The least objective of a listed plan that was not offered.</summary>
        public double PassedOver { get; set; } = double.PositiveInfinity;

        /// <summary>Roughly its memory, counted in choices.</summary>
        public long Size =>
            50
            + (
                Relaxation is { Knapsack: var knapsack }
                    ? knapsack.Count + (3L * knapsack.Stages) + (Relaxation.IsCurved ? 20 * range.Horizon : 0)
                    : 0
            );
    }
}
