using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>Finds the prices (Lagrange multipliers) of a knapsack's rows that give the highest bound.</summary>
/// <remarks>
/// <para>
/// Method: the <see cref="MasterProblem"/> proposes prices, each stage answers with its cheapest choice at those
/// prices, and the plan so formed joins the master problem, until it is no better than the mix that is already there.
/// An objective that is the same for every plan would give prices of 0, which guide nothing; the prices are then those
/// of the mix that stays furthest inside all limits.
/// </para>
/// <para>
/// Limits: it may stop before the best prices, on rounding or after its last round. That weakens the bound, and never
/// makes it wrong.
/// </para>
/// </remarks>
internal sealed class ColumnGeneration
{
    // Ends a run that rounding keeps from converging.
    private const int MaxRounds = 200;

    private readonly Knapsack knapsack;
    private readonly Row[] rows;
    private readonly bool[] isObjective;
    private readonly double[] offsets;
    private readonly double[] scales;
    private readonly double objectiveScale;

    public ColumnGeneration(Knapsack knapsack, Row[] rows, Measure objective, Figures limits)
    {
        this.knapsack = knapsack;
        this.rows = rows;
        isObjective = new bool[rows.Length];
        offsets = new double[rows.Length];
        scales = new double[rows.Length];
        Lowest = double.NegativeInfinity;
        Highest = double.NegativeInfinity;
        foreach (var row in Array.FindAll(rows, row => row.Measure == objective))
        {
            Lowest = Math.Max(Lowest, row.Weights.Dot(knapsack.Least) + row.Constant);
            Highest = Math.Max(Highest, row.Weights.Dot(knapsack.Most) + row.Constant);
        }

        IsFlat = Highest == Lowest;
        objectiveScale = IsFlat ? 1 : Highest - Lowest;
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            var isGoal = rows[index].Measure == objective;
            var least = row.Weights.Dot(knapsack.Least);
            var most = row.Weights.Dot(knapsack.Most);
            isObjective[index] = isGoal != IsFlat;
            offsets[index] = isGoal ? Lowest - row.Constant : row.Ceiling(limits);
            scales[index] =
                isGoal ? (IsFlat ? double.PositiveInfinity : objectiveScale)
                : offsets[index] > least ? offsets[index] - least
                : Math.Max(most - least, 1e-100);
        }
    }

    /// <summary>The least that the objective could be if no row stood in the way.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    public bool IsFlat { get; }

    /// <param name="guess">Weights under which the cheapest plan is likely to be near the best.</param>
    /// <returns>
    /// A price for each row, those of the objective adding up to 1 unless it is flat; and the plans of the best mix.
    /// </returns>
    public (double[] Prices, List<(int[] Picks, double Share)> Mix) Solve(Totals guess, SolveEffort effort)
    {
        var plans = new List<int[]>();
        var best = new double[rows.Length];
        var bestBound = double.NegativeInfinity;
        var first = Respond(guess, plans, effort);
        if (!isObjective.Contains(true))
        {
            return (best, [(plans[0], 1)]);
        }

        var master = new MasterProblem(isObjective, first);
        for (var round = 0; round < MaxRounds; round++)
        {
            var prices = new double[rows.Length];
            var weights = default(Totals);
            var share = 0.0;
            for (var row = 0; row < rows.Length; row++)
            {
                share += isObjective[row] ? Math.Max(0, master.Prices[row]) : 0;
            }

            for (var row = 0; row < rows.Length; row++)
            {
                prices[row] = Math.Max(0, master.Prices[row]) / share * (objectiveScale / scales[row]);
                weights += prices[row] * rows[row].Weights;
            }

            if (!double.IsFinite(weights.Dot(knapsack.Most)))
            {
                break;
            }

            var column = Respond(weights, plans, effort);
            var bound = 0.0;
            var magnitude = 0.0;
            for (var row = 0; row < rows.Length; row++)
            {
                var price = Math.Max(0, master.Prices[row]) / share;
                bound += price * column[row];
                magnitude += price * (Math.Abs(column[row]) + Math.Abs(offsets[row] / scales[row]));
            }

            if (bound > bestBound)
            {
                best = prices;
                bestBound = bound;
            }

            // Above the highest objective, or outside the limits, the bound has proved that there is no plan.
            if (
                bestBound >= master.Value - (1e-13 * magnitude)
                || bestBound > (IsFlat ? 1e-6 : 2)
                || !master.Add(column)
            )
            {
                break;
            }
        }

        return (best, master.Mix().ConvertAll(part => (plans[part.Plan], part.Share)));
    }

    private double[] Respond(Totals weights, List<int[]> plans, SolveEffort effort)
    {
        effort.Spend(60 + knapsack.Stages + (knapsack.Count / 12));
        plans.Add(GC.AllocateUninitializedArray<int>(knapsack.Stages));
        var totals = knapsack.Cheapest(weights, plans[^1]);
        var column = new double[rows.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            column[row] = (rows[row].Weights.Dot(totals) - offsets[row]) / scales[row];
        }

        return column;
    }
}
