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
/// needs one length of mission, and no propagated failure in a large stage. Memory is bounded, so a node may be given
/// up. <see cref="Bound"/> is valid whenever the search is stopped, and a search that no limit stopped can be resumed.
/// </para>
/// </remarks>
internal sealed class CoupledSearch
{
    // The first point is a guess, and takes many rounds to settle. Later nodes start from their parent's.
    private const int RoundsAtRoot = 30;
    private const int Rounds = 4;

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
        jensen = new(units, space.Effort);
        foreach (var range in WorkRange.Covering(space, incumbent.Objective, incumbent.Limits, loadShare: 1))
        {
            Push(new Node(range, null, Box.Whole(units.Count)));
        }
    }

    /// <summary>No plan has a lower objective. Infinity if there is no plan.</summary>
    public double Bound =>
        dive.Append(current)
            .Append(open.TryPeek(out var node, out _) ? node : null)
            .Select(each => each?.Bound ?? double.PositiveInfinity)
            .Concat([incumbent.Value, incumbent.Doubt, closedBound])
            .Min();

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

        if (new UnitRanges(node.Knapsack!, node.Box, space.Effort).WithinBox(kept) is not { } knapsack)
        {
            return;
        }

        var ranges = new UnitRanges(knapsack, node.Box, space.Effort);
        var split = UnitSplit.Choose(ranges, jensen.TryTouch(ranges, node.Point!) ? jensen : null);
        space.Effort.Spend(30L * ranges.Count);
        if (TrySettle(node, relaxation, split))
        {
            return;
        }

        var halves = split is { } chosen
            ? chosen.Halves(knapsack, node.Box, ranges, node.Point![chosen.Unit])
            : Array.ConvertAll(Branching.Split(relaxation, Math.Max(0, relaxation.Room(Cutoff)), space.Effort), half =>
                (Knapsack: half, node.Box)
            );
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
        double[]? point = node.Point is null ? null : [.. node.Point];
        Relaxation? best = null;
        var bestBound = double.NegativeInfinity;
        for (var round = 0; round < rounds; round++)
        {
            knapsack = new UnitRanges(knapsack, node.Box, space.Effort).WithinBox(kept);
            if (knapsack is null || new UnitRanges(knapsack, node.Box, space.Effort) is not { IsEmpty: false } ranges)
            {
                return null;
            }

            point ??= Middles(ranges);
            var (linear, constant) = jensen.TryTouch(ranges, point)
                ? jensen.Linearise(knapsack, ranges)
                : (knapsack.WithTableHazards(), CornerHazard(ranges));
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
                node.Point = [.. point];
                node.Guess = relaxation.Weights;
                node.Bound = Math.Max(node.Bound, bound);
            }

            Follow(relaxation, ranges, point, FirstStep / (1 + (round * FirstStep)));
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

    // With every unit at its best the hazard is least. False if even that is too much.
    private bool TryCapUnits(Node node, Knapsack knapsack, Figures cutoff)
    {
        var ranges = new UnitRanges(knapsack, node.Box, space.Effort);
        var corner = ranges.IsEmpty ? double.PositiveInfinity : CornerHazard(ranges);
        var least = corner + knapsack.WithTableHazards().Least.Hazard;
        node.Bound = Objective == Measure.Hazard ? Math.Max(node.Bound, least) : node.Bound;
        if (least > Math.Min(cutoff.Hazard, double.MaxValue))
        {
            return false;
        }

        node.Box = node.Box with { UpTo = jensen.Ceilings(ranges, node.Box.UpTo, cutoff.Hazard - least) };
        return true;
    }

    private double CornerHazard(UnitRanges ranges) =>
        (1 - Relaxation.SumError) * units.Hazard([.. Enumerable.Range(0, ranges.Count).Select(ranges.Least)]);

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

    private static double[] Middles(UnitRanges ranges) =>
        [
            .. Enumerable
                .Range(0, ranges.Count)
                .Select(unit =>
                    (JensenBound.LogRisk(ranges.Least(unit)) + JensenBound.LogRisk(ranges.MostWorking(unit))) / 2
                ),
        ];

    // Moves the point a share of the way to the best fractional plan.
    private void Follow(Relaxation relaxation, UnitRanges ranges, double[] point, double step)
    {
        var knapsack = relaxation.Knapsack;
        var target = new double[point.Length];
        foreach (var (picks, share) in relaxation.Mix)
        {
            double[] hazards = [.. ranges.Settled];
            knapsack.Table.AddUnitHazards(Array.ConvertAll(picks, knapsack.Source), hazards);
            for (var unit = 0; unit < point.Length; unit++)
            {
                target[unit] += share * JensenBound.LogRisk(hazards[unit]);
            }
        }

        for (var unit = 0; unit < point.Length; unit++)
        {
            var least = JensenBound.LogRisk(ranges.Least(unit));
            var most = ranges.MayFail(unit) ? 0 : JensenBound.LogRisk(ranges.MostWorking(unit));
            var from = Math.Max(least, Math.Min(most, point[unit]));
            point[unit] = from + (step * (Math.Max(least, Math.Min(most, target[unit])) - from));
        }

        space.Effort.Spend(point.Length * (10L + (4 * relaxation.Mix.Count)));
    }

    /// <param name="Knapsack">Null for all choices.</param>
    private sealed record Node(WorkRange Range, Knapsack? Knapsack, Box Box)
    {
        public Knapsack? Knapsack { get; set; } = Knapsack;

        public Box Box { get; set; } = Box;

        /// <summary>Each unit's log risk where the best bound so far was taken.</summary>
        public double[]? Point { get; set; }

        /// <summary>The weights that went with it.</summary>
        public Totals? Guess { get; set; }

        public double Bound { get; set; }

        /// <summary>Roughly its memory, counted in choices.</summary>
        public long Size => 30 + Box.Above.Length + (Knapsack?.Count ?? 0) + (2 * (Knapsack?.Stages ?? 0));
    }
}
