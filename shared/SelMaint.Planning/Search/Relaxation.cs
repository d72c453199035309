using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>
/// The Lagrangian relaxation of a <see cref="Search.Knapsack"/>: a lower bound on the objective, and a measure of how
/// far each choice is from being in the best plan.
/// </summary>
/// <remarks>
/// <para>
/// Method: each row gets a price from <see cref="ColumnGeneration"/>, after which the stages are independent and the
/// base plan takes the cheapest choice of each. A choice's excess is how much dearer it is than that. A plan's
/// objective is at least the bound plus its summed excess, so a plan within some limits has a summed excess of at most
/// their <see cref="Room(Figures)"/>.
/// </para>
/// <para>
/// Limits: this holds for any prices; poor ones only make the room larger. The bound is at best that of the linear
/// programme, so it is weak where one stage's choices dwarf the others'. Over a random mission the hazard row is a
/// tangent, and the room is widened by its <see cref="TangentErrorBound"/>.
/// </para>
/// </remarks>
internal sealed class Relaxation
{
    /// <summary>The share of a sum's terms that its rounding error is taken to stay below.</summary>
    public const double SumError = 1e-13;

    // Copying the core of a large knapsack pays only if it drops most choices, which takes a room that is small beside
    // the spread of the choices or beside their sum. Skipping the copy never changes a bound.
    private const int LargeKnapsack = 1000;
    private const double SmallRoomDivisor = 100;

    // Choices whose prices differ by less than this share of the base plan's are taken to tie. It is a hundred times
    // the rounding of a sum.
    private const double TieShare = 1e-11;

    private readonly Measure objective;
    private readonly Row goal;
    private readonly ColumnGeneration columnGeneration;
    private readonly double[] stageCheapest;
    private readonly double cheapest;
    private readonly double hazardPrice;
    private readonly HazardTangent? tangent;
    private readonly SolveEffort effort;
    private TangentErrorBound? errorBound;

    public Relaxation(
        Knapsack knapsack,
        Row[] rows,
        Measure objective,
        Figures limits,
        Totals guess,
        HazardTangent? tangent,
        SolveEffort effort
    )
    {
        Knapsack = knapsack;
        Rows = rows;
        this.objective = objective;
        goal = Array.Find(rows, row => row.Measure == objective);
        this.tangent = tangent;
        this.effort = effort;
        columnGeneration = new ColumnGeneration(knapsack, rows, objective, limits);
        (Prices, Mix) = columnGeneration.Solve(guess, effort);
        for (var row = 0; row < rows.Length; row++)
        {
            Weights += Prices[row] * rows[row].Weights;
            hazardPrice += rows[row].OfHazard(Prices[row]);
        }

        Base = new int[knapsack.Stages];
        cheapest = Weights.Dot(knapsack.Cheapest(Weights, Base)) * (1 - SumError);
        stageCheapest = Array.ConvertAll(Base, pick => Weights.Dot(knapsack[pick]));
        FollowMix();
    }

    public Knapsack Knapsack { get; }

    public Row[] Rows { get; private set; }

    public double[] Prices { get; private set; }

    /// <summary>What the prices come to for each total.</summary>
    public Totals Weights { get; }

    /// <summary>The best fractional plan, as whole plans with their shares.</summary>
    public List<(int[] Picks, double Share)> Mix { get; }

    /// <summary>A pick without excess for each stage, which together come close to the best fractional plan.</summary>
    public int[] Base { get; }

    /// <summary>Whether the hazard row is only the tangent of the true hazard.</summary>
    public bool IsCurved => tangent is not null && Array.Exists(Rows, row => row.WeighsHazard);

    public Totals MixTotals =>
        Mix.Aggregate(default(Totals), (sum, part) => sum + (part.Share * Knapsack.Sum(part.Picks)));

    /// <summary>The same with one more row, whose price of 0 leaves every excess and room as it is.</summary>
    public Relaxation WithUnpriced(Row row)
    {
        var wider = (Relaxation)MemberwiseClone();
        wider.Rows = [.. Rows, row];
        wider.Prices = [.. Prices, 0];
        return wider;
    }

    /// <summary>Rounded down, and 0 where it is no more than rounding.</summary>
    public double Excess(int stage, int choice) =>
        Math.Max(0, (Weights.Dot(Knapsack[choice]) * (1 - (10 * SumError))) - stageCheapest[stage]);

    public void ChoicesWithin(int stage, double room, List<int> into) =>
        Knapsack.Near(stage, Weights, (stageCheapest[stage] + room) * (1 + (20 * SumError)), into);

    /// <summary>How far the hazard row can overstate the true hazard of a plan within these limits.</summary>
    public double Allowance(Figures limits)
    {
        if (!IsCurved)
        {
            return 0;
        }

        errorBound ??= new TangentErrorBound(this, tangent!, hazardPrice, effort);
        return errorBound.Allowance(Room(limits, 0));
    }

    /// <summary>Negative if no plan is within the limits.</summary>
    public double Room(Figures limits) => Room(limits, Allowance(limits));

    public double Room(Figures limits, double allowance)
    {
        if (
            columnGeneration.IsFlat
            && (columnGeneration.Lowest * (1 - SumError)) - goal.OfHazard(allowance) > limits[objective]
        )
        {
            return double.NegativeInfinity;
        }

        var room = (hazardPrice > 0 ? hazardPrice * allowance : 0) - cheapest;
        for (var row = 0; row < Rows.Length; row++)
        {
            room += Prices[row] > 0 ? Prices[row] * Ceiling(row, limits) : 0;
        }

        return room;
    }

    /// <summary>The most that a row's weighted totals can be in a plan within the limits, rounded up.</summary>
    public double Ceiling(int row, Figures limits)
    {
        var ceiling = Rows[row].Ceiling(limits);
        ceiling =
            Rows[row].Measure == objective
                ? Math.Min(ceiling, (columnGeneration.Highest * (1 + SumError)) - Rows[row].Constant)
                : ceiling;
        return ceiling + (SumError * (Math.Abs(ceiling) + Math.Abs(Rows[row].Constant)));
    }

    /// <summary>The least objective of a plan within the limits that has at least this summed excess.</summary>
    public double Bound(Figures limits, double excess)
    {
        var allowance = Allowance(limits);
        var floor = columnGeneration.Lowest - goal.OfHazard(allowance);
        var bound = cheapest + excess - (hazardPrice > 0 ? hazardPrice * allowance : 0);
        for (var row = 0; row < Rows.Length; row++)
        {
            bound +=
                Prices[row] == 0
                    ? 0
                    : Prices[row] * (Rows[row].Measure == objective ? Rows[row].Constant : -Ceiling(row, limits));
        }

        return columnGeneration.IsFlat || !(bound > floor) ? floor : bound;
    }

    /// <summary>The choices that a plan within the limits can have. Null if there is no such plan.</summary>
    public Knapsack? Core(Figures limits)
    {
        var room = Room(limits);
        var kept = new List<int>();
        effort.Spend(Knapsack.Stages + (Knapsack.Count / 12));
        if (
            room >= Weights.Dot(Knapsack.Widest) / SmallRoomDivisor
            && Knapsack.Count > LargeKnapsack
            && room >= cheapest / SmallRoomDivisor
        )
        {
            return Knapsack;
        }

        for (var stage = 0; stage < Knapsack.Stages && room >= 0; stage++)
        {
            ChoicesWithin(stage, room, kept);
        }

        return room < 0 ? null
            : kept.Count == Knapsack.Count ? Knapsack
            : Knapsack.Keep(kept);
    }

    // Where many choices tie, the first of each stage could be far off. Error diffusion keeps the base's totals near
    // the mix's.
    private void FollowMix()
    {
        var drift = default(Totals);
        var widest = Knapsack.Widest;
        var scale = new Totals(
            1 / (widest.Cost + 1e-100),
            1 / (widest.Load + 1e-100),
            1 / (widest.Hazard + 1e-100),
            1 / (widest.Deferred + 1e-100)
        );
        for (var stage = 0; stage < Base.Length; stage++)
        {
            var agree = true;
            foreach (var (picks, _) in Mix)
            {
                agree &= picks[stage] == Base[stage];
            }

            if (agree)
            {
                continue;
            }

            foreach (var (picks, share) in Mix)
            {
                drift -= share * Knapsack[picks[stage]];
            }

            foreach (var (picks, _) in Mix)
            {
                var isTie = Weights.Dot(Knapsack[picks[stage]]) <= stageCheapest[stage] + (TieShare * cheapest);
                Base[stage] =
                    isTie && scale.SizeOf(drift + Knapsack[picks[stage]]) < scale.SizeOf(drift + Knapsack[Base[stage]])
                        ? picks[stage]
                        : Base[stage];
            }

            drift += Knapsack[Base[stage]];
        }
    }
}
