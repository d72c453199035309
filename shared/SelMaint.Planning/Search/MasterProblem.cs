namespace SelMaint.Planning.Search;

/// <summary>
/// The master problem of a Dantzig–Wolfe decomposition: mix whole plans so that the largest of the objective rows is
/// least and the other rows are at most 0. It has a handful of rows, so the simplex method inverts its basis afresh at
/// each pivot. Breaking a row is allowed at a high price, so there is always a solution. Rounding here can only weaken
/// a bound, never falsify it.
/// </summary>
internal sealed class MasterProblem
{
    // Rows are scaled to about 1, so this outweighs any gain in the objective and still leaves it half its digits.
    private const double PriceOfBreaking = 1e7;

    // Far more than one new column needs with so few rows. It ends a cycle on a degenerate basis.
    private const int MaxPivots = 60;

    private readonly int size;
    private readonly List<double[]> columns = [];
    private readonly int[] basis;
    private readonly double[] inverse;
    private readonly double[] work;

    /// <param name="first">Each row's value for a first plan.</param>
    public MasterProblem(bool[] isObjective, double[] first)
    {
        size = isObjective.Length + 1;
        basis = new int[size];
        inverse = new double[size * size];
        work = new double[size * size];
        Prices = new double[size - 1];

        // The variables: a slack for each row, the objective, the breach, and then the plans.
        var largest = -1;
        var worst = -1;
        for (var row = 0; row < size - 1; row++)
        {
            columns.Add(new double[size]);
            columns[row][row] = 1;
            basis[row] = row;
            largest = isObjective[row] && (largest < 0 || first[row] > first[largest]) ? row : largest;
            worst = !isObjective[row] && first[row] > (worst < 0 ? 0 : first[worst]) ? row : worst;
        }

        columns.Add([.. Array.ConvertAll(isObjective, objective => objective ? -1.0 : 0), 0]);
        columns.Add([.. Array.ConvertAll(isObjective, objective => objective ? 0 : -1.0), 0]);
        columns.Add([.. first, 1]);
        basis[largest] = Objective;
        basis[size - 1] = FirstPlan;
        if (worst >= 0)
        {
            basis[worst] = Breach;
        }

        Invert();
    }

    /// <summary>The rows' multipliers.</summary>
    public double[] Prices { get; }

    /// <summary>What a plan's rows must cost less than, at those prices, to improve the mix.</summary>
    public double Value { get; private set; }

    private int Objective => size - 1;

    private int Breach => size;

    private int FirstPlan => size + 1;

    /// <summary>The plans of the mix, counted from 0 in the order of adding, with their shares.</summary>
    public List<(int Plan, double Share)> Mix()
    {
        var mix = new List<(int, double)>();
        for (var place = 0; place < size; place++)
        {
            if (basis[place] >= FirstPlan && ValueAt(place) > 1e-12)
            {
                mix.Add((basis[place] - FirstPlan, ValueAt(place)));
            }
        }

        return mix;
    }

    /// <summary>Adds a plan and solves again. False if nothing changed.</summary>
    public bool Add(double[] rows)
    {
        columns.Add([.. rows, 1]);
        var pivots = 0;
        var entering = columns.Count - 1;
        while (entering >= 0 && pivots < MaxPivots && Pivot(entering))
        {
            pivots++;
            entering = Entering();
        }

        return pivots > 0;
    }

    private static void SwapAndScale(double[] matrix, int from, int to, double scale)
    {
        var scaled = matrix[from] * scale;
        matrix[from] = matrix[to];
        matrix[to] = scaled;
    }

    private double ValueAt(int place) => inverse[(place * size) + size - 1];

    private double CostOf(int variable) =>
        variable == Objective ? 1
        : variable == Breach ? PriceOfBreaking
        : 0;

    private int Entering()
    {
        var best = -1;
        var steepest = 0.0;
        for (var variable = 0; variable < columns.Count; variable++)
        {
            var column = columns[variable];
            var reduced = CostOf(variable) - (Value * column[size - 1]);
            var magnitude = Math.Abs(reduced);
            for (var row = 0; row < size - 1; row++)
            {
                reduced += Prices[row] * column[row];
                magnitude += Math.Abs(Prices[row] * column[row]);
            }

            if (reduced < steepest && reduced < -1e-13 * magnitude && Array.IndexOf(basis, variable) < 0)
            {
                best = variable;
                steepest = reduced;
            }
        }

        return best;
    }

    private bool Pivot(int entering)
    {
        var column = columns[entering];
        var leaving = -1;
        var shortest = double.PositiveInfinity;
        for (var place = 0; place < size; place++)
        {
            var rate = 0.0;
            var magnitude = 0.0;
            for (var row = 0; row < size; row++)
            {
                var term = inverse[(place * size) + row] * column[row];
                rate += term;
                magnitude += Math.Abs(term);
            }

            var step = Math.Max(0, ValueAt(place)) / rate;
            if (basis[place] != Objective && rate > 1e-12 * magnitude && step < shortest)
            {
                leaving = place;
                shortest = step;
            }
        }

        if (leaving < 0)
        {
            return false;
        }

        var left = basis[leaving];
        basis[leaving] = entering;
        if (Invert())
        {
            return true;
        }

        basis[leaving] = left;
        Invert();
        return false;
    }

    // Gauss–Jordan elimination with partial pivoting. False if the basis is singular.
    private bool Invert()
    {
        Array.Clear(inverse);
        for (var place = 0; place < size; place++)
        {
            var column = columns[basis[place]];
            inverse[(place * size) + place] = 1;
            for (var row = 0; row < size; row++)
            {
                work[(row * size) + place] = column[row];
            }
        }

        for (var place = 0; place < size; place++)
        {
            var best = place;
            for (var row = place + 1; row < size; row++)
            {
                best = Math.Abs(work[(row * size) + place]) > Math.Abs(work[(best * size) + place]) ? row : best;
            }

            var scale = 1 / work[(best * size) + place];
            for (var column = 0; column < size; column++)
            {
                var from = (best * size) + column;
                var to = (place * size) + column;
                SwapAndScale(work, from, to, scale);
                SwapAndScale(inverse, from, to, scale);
            }

            for (var row = 0; row < size; row++)
            {
                var factor = row == place ? 0 : work[(row * size) + place];
                for (var column = 0; column < size && factor != 0; column++)
                {
                    work[(row * size) + column] -= factor * work[(place * size) + column];
                    inverse[(row * size) + column] -= factor * inverse[(place * size) + column];
                }
            }
        }

        for (var row = 0; row < size; row++)
        {
            var dual = 0.0;
            for (var place = 0; place < size; place++)
            {
                dual += CostOf(basis[place]) * inverse[(place * size) + row];
            }

            if (row == size - 1)
            {
                Value = dual;
            }
            else
            {
                Prices[row] = Array.IndexOf(basis, row) >= 0 ? 0 : -dual;
            }
        }

        return double.IsFinite(Value + Prices.Sum());
    }
}
