using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Coupled;

/// <summary>
/// Finds and proves the best plan where some stages are too large to list, such as trains on shared supports. Costs and
/// loads add up over the <see cref="Units"/> of such a stage, and only its hazard couples them.
/// </summary>
/// <remarks>
/// <para>
/// Method: spatial branch and bound, best bound first. A node is a <see cref="Box"/> of the units' hazards. Within it a
/// <see cref="JensenBound"/> makes the hazard a sum too, which leaves a multiple-choice knapsack. The bound's point
/// follows the knapsack's best fractional plan for a few rounds, and each round drops the choices that its
/// <see cref="Relaxation"/> rules out. A <see cref="PlanListing"/> then offers the plans that the bound still allows.
/// If they are too many, the range of the unit in which the bound falls furthest short is split.
/// </para>
/// <para>
/// Limits: the work is exponential in the number of units at worst, so hundreds of them get a bound and no proof. It
/// cannot cut competing failures apart. Memory is bounded, so a node may be given
/// up. <see cref="Bound"/> is valid whenever the search is stopped, and a search that no limit stopped can be resumed.
/// </para>
/// </remarks>
internal sealed class CoupledSearch
{
    // The first point is a guess, and takes many rounds to settle. Later nodes start from their parent's.
    private const int RoundsAtRoot = 30;
    private const int Rounds = 7;

    // The point moves this share of the way to the best fractional plan, and less in each later round, so that it
    // settles where the plans alternate.
    private const double FirstStep = 0.5;

    // The size of a node's first listing, which costs about as much as its rounds. It grows up to the second size if it
    // nearly settles the node, and up to the third if no split would help.
    private const int FirstCapacity = 128;
    private const int MostCapacityWithShortfall = 2048;
    private const int MostCapacity = 1 << 17;
    private const int CapacityGrowth = 4;

    // A shortfall below this share of the room is not what keeps a node open.
    private const double NegligibleShortfall = 0.05;

    // Bounds the memory of all open nodes, at about 300 MB.
    private const long MaxChoicesHeld = 8_000_000;

    private readonly SearchSpace space;
    private readonly StageTableCache tables;
    private readonly Units units;
    private readonly Incumbent incumbent;
    private readonly RelaxationBuilder builder;
    private readonly JensenBound jensen;
    private readonly PriorityQueue<Node, (double Bound, long Order)> open = new();
    private readonly Stack<Node> dive = [];
    private readonly List<int> kept = [];
    private double closedBound = double.PositiveInfinity;
    private long created;
    private long choicesHeld;
    private Node? current;

    public CoupledSearch(SearchSpace space, StageTableCache tables, Incumbent incumbent)
    {
        this.space = space;
        this.tables = tables;
        this.incumbent = incumbent;
        units = tables.Units!;
        builder = new(space, incumbent.Objective);
        jensen = new(units, space.Rule, space.Effort);

        // The ranges differ only in a horizon, which this bound has no need of.
        var range = WorkRange.Covering(space, incumbent.Objective, incumbent.Limits, loadShare: 1).First();
        Push(new Node(range, null, Box.Whole(units.Count)));
    }

    /// <summary>No plan has a lower objective. Infinity if there is no plan.</summary>
    public double Bound =>
        dive.Append(current)
            .Append(open.TryPeek(out var node, out _) ? node : null)
            .Select(each => each?.Bound ?? double.PositiveInfinity)
            .Concat([incumbent.Value, incumbent.Doubt, closedBound])
            .Concat(IgnoresTasks ? [incumbent.LeastByLoads] : [])
            .Min();

    /// <summary>If so, it proves a plan only if the best by its load can be shared out.</summary>
    public bool IgnoresTasks => tables.IgnoreTasks;

    public bool IsFinished => open.Count == 0 && dive.Count == 0;

    private Measure Objective => incumbent.Objective;

    private Figures Cutoff => incumbent.Beating(BranchAndBound.ToleranceUsed);

    public void Run(Func<bool> goOn)
    {
        while (!IsFinished && goOn())
        {
            current = dive.TryPop(out var next) ? next : open.Dequeue();
            choicesHeld -= current.Size;
            try
            {
                Refine(current);
            }
            finally
            {
                // Whatever was dropped was no better than this.
                closedBound = double.IsFinite(incumbent.Value)
                    ? Math.Clamp(Cutoff[Objective], 0, closedBound)
                    : closedBound;
            }

            current = null;
        }
    }

    // The same choices with only the hazards of the stages that are listed whole.
    private static Knapsack WithoutUnits(Knapsack knapsack) =>
        knapsack.WithHazards(knapsack.TableHazards(), knapsack.SettledHazards[0]);

    // With the memory full, the search goes depth first, which adds next to none.
    private void Push(Node node)
    {
        choicesHeld += node.Size;
        created++;
        if (choicesHeld > MaxChoicesHeld || dive.Count > 0)
        {
            dive.Push(node);
        }
        else
        {
            open.Enqueue(node, (node.Bound, -created));
        }
    }

    private void Refine(Node node)
    {
        if (node.Bound > Cutoff[Objective] || Narrow(node) is not { } relaxation)
        {
            return;
        }

        if (!node.Range.IsSingle)
        {
            var (lower, upper) = node.Range.Split(space, relaxation.MixTotals.Load);
            Push(
                node with
                {
                    Range = lower,
                    Knapsack = lower.Levels[^1] == node.Range.Levels[^1] ? node.Knapsack : null,
                }
            );
            Push(node with { Range = upper });
            return;
        }

        if (WithinBox(node.Knapsack!, node.Box) is not var (knapsack, ranges))
        {
            return;
        }

        var split = UnitSplit.Choose(ranges, jensen.TryTouch(ranges, node.Point!) ? jensen.Terms : null, space.Effort);
        if (TrySettle(node, relaxation, split))
        {
            return;
        }

        var halves = split?.Halves(knapsack, node.Box, node.Point!) ?? HalvesByChoice(relaxation, node.Box);
        space.Effort.Spend(50 + (2 * knapsack.Count));
        foreach (var half in halves.Where(half => half.Knapsack is not null))
        {
            Push(node with { Knapsack = half.Knapsack, Box = half.Box });
        }
    }

    // Offers the plans that the bound allows, for as long as a longer list is a better bet than a split.
    private bool TrySettle(Node node, Relaxation relaxation, UnitSplit? split)
    {
        for (var capacity = FirstCapacity; capacity <= MostCapacity; capacity *= CapacityGrowth)
        {
            using var listing = new PlanListing(relaxation, Cutoff, capacity, idealised: false, space);
            var (passedOver, _) = listing.OfferTo(incumbent);
            var room = relaxation.Room(Cutoff);
            var isMisled = passedOver <= Math.Min(Cutoff[Objective], double.MaxValue);
            if (room <= listing.Covered && !isMisled)
            {
                return true;
            }

            var beyond = relaxation.Bound(incumbent.Limits, Math.Max(0, listing.Covered));
            node.Bound = Math.Max(node.Bound, Math.Min(beyond, passedOver));
            var isShort = relaxation.Weights.Hazard * split?.Shortfall > NegligibleShortfall * room;
            var isNear = room <= 2 * listing.Covered && capacity < MostCapacityWithShortfall;
            if (isMisled || (isShort && !isNear))
            {
                break;
            }
        }

        return false;
    }

    // Raises the node's bound and drops choices. Null if no plan in it is worth having.
    private Relaxation? Narrow(Node node)
    {
        var cutoff = Cutoff;
        var knapsack = builder.WithinSums(node.Knapsack ?? WholeAt(node.Range), node.Range, cutoff);
        if (knapsack is null || !TryCapUnits(node, knapsack, cutoff))
        {
            return null;
        }

        var rounds = node.Point is null ? RoundsAtRoot : Rounds;
        var point = node.Point;
        Relaxation? best = null;
        var bestBound = double.NegativeInfinity;
        for (var round = 0; round < rounds; round++)
        {
            if (WithinBox(knapsack, node.Box) is not var (within, ranges))
            {
                return null;
            }

            point ??= TangentPoint.InTheMiddle(ranges);
            var (linear, constant) = jensen.TryTouch(ranges, point)
                ? jensen.Linearise(within, ranges)
                : (WithoutUnits(within), CornerHazard(ranges));
            var relaxation = builder.RelaxLinear(linear, constant, node.Range, cutoff, node.Guess);
            var room = relaxation.Room(cutoff);
            knapsack = room < 0 ? null : Within(relaxation, room);
            if (knapsack is null)
            {
                return null;
            }

            var bound = relaxation.Bound(cutoff, 0);
            if (bound >= bestBound)
            {
                best = relaxation;
                bestBound = bound;
                node.Point = point;
                node.Guess = relaxation.Weights;
                node.Bound = Math.Max(node.Bound, bound);
            }

            point = point.Towards(relaxation, ranges, FirstStep / (1 + (round * FirstStep)), space.Effort);
        }

        node.Knapsack = knapsack;
        return best;
    }

    private Knapsack? WholeAt(WorkRange range)
    {
        var table = tables.For(range.Levels[^1]);
        return table.IsShortened
            ? throw new LimitReachedException(LimitReachedException.OutOfRoom)
            : tables.Whole(table);
    }

    private (Knapsack Knapsack, UnitRanges[] Ranges)? WithinBox(Knapsack knapsack, Box box)
    {
        var ranges = UnitRanges.AtEachLength(knapsack, box, space.Effort);
        var within = ranges.Length == 1 ? ranges[0].WithinBox(kept) : knapsack;
        ranges = within is null || within == knapsack ? ranges : UnitRanges.AtEachLength(within, box, space.Effort);
        return within is null || ranges[0].IsEmpty ? null : (within, ranges);
    }

    // With every unit at its best the hazard is least. False if even that is too much.
    private bool TryCapUnits(Node node, Knapsack knapsack, Figures cutoff)
    {
        var ranges = UnitRanges.AtEachLength(knapsack, node.Box, space.Effort);
        var corner = ranges[0].IsEmpty ? double.PositiveInfinity : CornerHazard(ranges);
        var least = corner + WithoutUnits(knapsack).Least.Hazard;
        node.Bound = Objective == Measure.Hazard ? Math.Max(node.Bound, least) : node.Bound;
        if (least > Math.Min(cutoff.Hazard, double.MaxValue))
        {
            return false;
        }

        node.Box = jensen.Narrowed(node.Box, ranges, cutoff.Hazard - least);
        return true;
    }

    private double CornerHazard(UnitRanges[] ranges)
    {
        var hazards = Array.ConvertAll(ranges, of => units.Hazard([.. Enumerable.Range(0, of.Count).Select(of.Least)]));
        return (1 - Relaxation.SumError) * space.Rule.Average(hazards);
    }

    private (Knapsack? Knapsack, Box Box)[] HalvesByChoice(Relaxation relaxation, Box box) =>
        Array.ConvertAll(Branching.Split(relaxation, Math.Max(0, relaxation.Room(Cutoff)), space.Effort), half =>
            (half, box)
        );

    private Knapsack? Within(Relaxation relaxation, double room)
    {
        kept.Clear();
        var knapsack = relaxation.Knapsack;
        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            relaxation.ChoicesWithin(stage, room, kept);
        }

        space.Effort.Spend(10 + knapsack.Stages + (knapsack.Count / 4) + kept.Count);
        return kept.Count == knapsack.Count ? knapsack : knapsack.Keep(kept);
    }

    /// <param name="Knapsack">Null for all choices.</param>
    private sealed record Node(WorkRange Range, Knapsack? Knapsack, Box Box)
    {
        public Knapsack? Knapsack { get; set; } = Knapsack;

        public Box Box { get; set; } = Box;

        /// <summary>Where the best bound so far was taken.</summary>
        public TangentPoint? Point { get; set; }

        /// <summary>The weights that went with it.</summary>
        public Totals? Guess { get; set; }

        public double Bound { get; set; }

        /// <summary>Roughly its memory, counted in choices.</summary>
        public long Size =>
            30
            + (Box.Above.Length * (3 + (Point?.LogRisks.Length ?? 0)) / 4)
            + (Knapsack?.Count ?? 0)
            + (2 * (Knapsack?.Stages ?? 0));
    }
}
