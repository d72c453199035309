using System.Runtime.CompilerServices;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Horizons;

/// <summary>A node of a table, and its share in a state that lies between nodes.</summary>
internal readonly record struct Corner(int Node, double Weight);

/// <summary>
/// The states of one type at which values are tabulated: an axis for each thing that its future depends on. Where ages
/// are whole missions and few enough, every state is a node and nothing is interpolated.
/// </summary>
/// <remarks>
/// Limits: only the two tightest hard limits get an axis, and enforced alerts none. They still bind every break.
/// </remarks>
internal sealed class StateGrid
{
    /// <summary>With every axis between two points.</summary>
    public const int MostCorners = 1 << (5 + MostLimits);

    private const int MostLimits = 2;

    // The share of the ages that are evenly spaced. The rest reach out to the oldest.
    private const double ShareOfEvenAges = 0.75;
    private const int MostAgesPerMission = 4;

    // Nobody keeps a component whose hazard has been multiplied by more than e to this power.
    private const double MostLogFactor = 4;

    // A state this near a point is taken to be on it, which keeps rounding from doubling the corners.
    private const double OnPoint = 1e-9;

    private static readonly double[] Conditions = [0.1, 1, 3, 12, 100];

    private readonly TypeModel type;
    private readonly Dimension[] dimensions;
    private readonly Axis factors;
    private readonly int workingNodes;
    private readonly bool areFailedAlike;

    /// <param name="ages">The most points for age, which sets the other axes' too.</param>
    /// <param name="withConditions">Whether sensors' readings get an axis, which only real breaks need.</param>
    public StateGrid(TypeModel type, int ages, bool withConditions)
    {
        this.type = type;
        var imperfect = Array.FindAll(type.Actions, each => each is { Renews: false, Action.Inspection: false });
        var effects = Array.ConvertAll(imperfect, each => each.Action.Effect);
        LastCycle = effects.Max(effect => (int?)Math.Max(effect.AgeFactor.Count, effect.HazardFactor.Count)) ?? 1;
        HasKeptAge = type.Ages && effects.Any(effect => effect.Reduces == AgeReduction.AgeSinceLastMaintenance);
        var isOnLattice =
            type.Mission.IsFixed
            && !type.Repairs.Any()
            && effects.All(effect => effect.AgeFactor.All(double.IsInteger));
        factors = new(Factors(imperfect, Math.Clamp(ages / 5, 2, 8)));
        var limits = Enumerable
            .Range(0, type.Type.Limits.Count)
            .Where(limit => type.TakenFrom(limit) > 0)
            .OrderBy(limit => MissionsLeft(limit, used: 0))
            .Take(MostLimits)
            .ToList();
        Dimension[] all =
        [
            new(Kind.Age, new(type.Ages ? Ages(ages, isOnLattice) : [0])),
            new(Kind.Factor, factors),
            new(Kind.Condition, new(withConditions ? Conditions : [1])),
            new(Kind.Cycle, new(Whole(1, LastCycle, Math.Max(2, ages / 8)))),
            new(
                Kind.KeptShare,
                new(
                    !HasKeptAge ? [0]
                    : ages < 24 ? [0, 1]
                    : [0, 0.5, 1]
                )
            ),
            .. limits.Select(limit => new Dimension(
                Kind.MissionsLeft,
                new(Whole(0, MissionsLeft(limit, used: 0), Math.Max(3, ages / 2))),
                limit
            )),
        ];
        dimensions = Array.FindAll(all, dimension => dimension.Axis.Count > 1);
        workingNodes = dimensions.Aggregate(1, (count, dimension) => count * dimension.Axis.Count);
        areFailedAlike = !type.Repairs.Any();
        var corners = new Corner[MostCorners];
        Locate(type.New, corners);
        New = corners[0].Node;
        IsLattice =
            isOnLattice && dimensions.All(dimension => dimension.Kind == Kind.Age) && AgeStep <= type.Mission.Mean;
        var inShortestLimit = limits.Min(limit => (double?)MissionsLeft(limit, used: 0)) ?? double.PositiveInfinity;
        MissionsPerStep = (int)Math.Max(1, Math.Min(Math.Round(AgeStep / type.Mission.Mean), inShortestLimit / 8));
    }

    private enum Kind
    {
        Age,
        Factor,
        Condition,
        Cycle,
        KeptShare,
        MissionsLeft,
    }

    public int Count => workingNodes + (areFailedAlike ? 1 : workingNodes);

    /// <summary>The node of a new component.</summary>
    public int New { get; }

    /// <summary>From this cycle on, all are alike.</summary>
    public int LastCycle { get; }

    /// <summary>Whether the age that the last action left matters.</summary>
    public bool HasKeptAge { get; }

    /// <summary>Whether every state that a sensible plan reaches from new is a node.</summary>
    public bool IsLattice { get; }

    /// <summary>How many missions it takes to get from one age to the next.</summary>
    public int MissionsPerStep { get; }

    private double AgeStep => dimensions is [{ Kind: Kind.Age } first, ..] ? first.Axis.Points[1] : type.Mission.Mean;

    /// <summary>What the hazard is multiplied by beyond the axis of factors.</summary>
    public double ConditionOf(in Part part) =>
        part.Factor >= factors.Points[0] && part.Factor <= factors.Points[^1]
            ? part.Condition
            : part.Condition * part.Factor / Math.Clamp(part.Factor, factors.Points[0], factors.Points[^1]);

    /// <summary>The state without what <see cref="ConditionOf"/> counts.</summary>
    public Part AtBaseline(in Part part) =>
        part with
        {
            Condition = 1,
            Factor = Math.Clamp(part.Factor, factors.Points[0], factors.Points[^1]),
        };

    public bool IsLastFactor(double factor) => factor >= factors.Points[^1];

    public Part PartAt(int node)
    {
        var part = type.New with { Working = node < workingNodes };
        part.Age = type.Ages ? 0 : type.OldAge / 2;
        var rest = node % workingNodes;
        foreach (var (kind, axis, limit) in dimensions)
        {
            var point = axis.Points[rest % axis.Count];
            rest /= axis.Count;
            part = kind switch
            {
                Kind.Age => part with { Age = point },
                Kind.Factor => part with { Factor = point },
                Kind.Condition => part with { Condition = point },
                Kind.Cycle => part with { Cycle = (int)point },
                Kind.KeptShare => part with { Kept = point * part.Age },
                _ => part,
            };
            if (kind == Kind.MissionsLeft)
            {
                part.Used[limit] = type.RoomIn(limit) - ((point - 1) * type.TakenFrom(limit));
            }
        }

        // A renewal that scales with age is not offered at age 0, and a failed component has always run a little.
        part.Age =
            part.Working || part.Age > 0 ? part.Age
            : areFailedAlike ? type.OldAge / 2
            : OnPoint * AgeStep;
        return part;
    }

    /// <summary>Writes the nodes around a state, and returns how many they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Locate(in Part part, Span<Corner> corners)
    {
        corners[0] = new(part.Working ? 0 : workingNodes, 1);
        if (!part.Working && areFailedAlike)
        {
            return 1;
        }

        var count = 1;
        var stride = 1;
        foreach (ref readonly var dimension in dimensions.AsSpan())
        {
            var (below, share) = dimension.Axis.Locate(Coordinate(part, dimension));
            var isBetween = share is > OnPoint and < 1 - OnPoint;
            var offset = stride * (share < 1 - OnPoint ? below : below + 1);
            for (var index = 0; index < count; index++)
            {
                var (node, weight) = corners[index];
                corners[index] = new(node + offset, isBetween ? weight * (1 - share) : weight);
                if (isBetween)
                {
                    corners[count + index] = new(node + offset + stride, weight * share);
                }
            }

            count *= isBetween ? 2 : 1;
            stride *= dimension.Axis.Count;
        }

        return count;
    }

    // Whole numbers from one to another, closer together at the start.
    private static IEnumerable<double> Whole(double from, double to, int count) =>
        to - from < count
            ? Enumerable.Range(0, (int)(to - from) + 1).Select(step => from + step)
            : Enumerable
                .Range(0, count)
                .Select(step => from + Math.Max(step, Math.Round((to - from) * Math.Pow(step / (count - 1.0), 2))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Coordinate(in Part part, in Dimension dimension) =>
        dimension.Kind switch
        {
            Kind.Age => part.Age,
            Kind.Factor => part.Factor,
            Kind.Condition => ConditionOf(part),
            Kind.Cycle => part.Cycle,
            Kind.KeptShare => part.Age > 0 ? part.Kept / part.Age : 0,
            _ => MissionsLeft(dimension.Limit, part.Used[dimension.Limit]),
        };

    private double MissionsLeft(int limit, double used) =>
        Math.Clamp(Math.Floor(((type.RoomIn(limit) - used) / type.TakenFrom(limit)) + 1e-6) + 1, 0, 1e9);

    private List<double> Ages(int count, bool isOnLattice)
    {
        var mission = type.Mission.Mean;
        var missionsPerAge = type.OldAge / mission / Math.Floor(ShareOfEvenAges * (count - 1));
        var step =
            missionsPerAge > 1 || isOnLattice
                ? mission * Math.Ceiling(missionsPerAge)
                : mission / Math.Min(MostAgesPerMission, Math.Floor(1 / missionsPerAge));
        var steps = Enumerable
            .Range(0, (int)Math.Ceiling(type.OldAge / step) + 1)
            .Select(each => (double)each)
            .ToList();
        while (steps.Count < count && steps[^1] * step < type.OldestAge)
        {
            var growth = Math.Pow(type.OldestAge / step / steps[^1], 1.0 / (count - steps.Count));
            steps.Add(Math.Max(steps[^1] + 1, Math.Round(steps[^1] * growth)));
        }

        return steps.ConvertAll(each => each * step);
    }

    // The more services a renewal costs, and the more each wears, the further the factor is let rise. The range is
    // about twice where the two costs balance.
    private IEnumerable<double> Factors(ActionModel[] imperfect, int count)
    {
        var factorsOf = (ActionModel action) => action.Action.Effect.HazardFactor;
        var logMost = Math.Log(imperfect.SelectMany(factorsOf).Append(1).Max());
        var least = imperfect.SelectMany(factorsOf).Append(1).Min();
        var wearing = imperfect.Where(action => factorsOf(action).Max() > 1);
        var range = Math.Min(
            MostLogFactor,
            Math.Max(2 * logMost, 3 * Math.Sqrt(logMost * Math.Max(1, type.RenewalOver(wearing))))
        );
        return Enumerable
            .Range(0, count)
            .Select(step => Math.Exp(range * Math.Pow(step / (count - 1.0), 1.5)))
            .Append(Math.Max(Math.Pow(least, 4), Math.Exp(-MostLogFactor)));
    }

    /// <param name="Limit">Which of the type's hard limits, for an axis of missions left.</param>
    private readonly record struct Dimension(Kind Kind, Axis Axis, int Limit = 0);
}
