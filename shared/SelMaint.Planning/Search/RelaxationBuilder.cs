using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// Turns a knapsack and a work range into a relaxation: drops the choices and rows that cannot matter, and finds the
/// prices.
/// </summary>
internal sealed class RelaxationBuilder(SearchSpace space, Measure objective)
{
    // Any tangent gives a valid bound, and each takes a relaxation. So the refinement ends after a few, or once the
    // tangent is within this share of the tolerance at its own best plan.
    private const int MaxTangents = 6;
    private const double CloseTangent = 0.1;

    // A large knapsack is copied to drop choices that are too poor in the objective only if the room is this many times
    // less than their spread. It bears only on speed.
    private const int LargeKnapsack = 1000;
    private const int SmallRoomDivisor = 1000;

    /// <summary>Null if it is plain that no plan is within the limits.</summary>
    /// <param name="similar">A relaxation whose prices are a good start.</param>
    public Relaxation? Relax(Knapsack? knapsack, WorkRange range, Figures limits, Relaxation? similar)
    {
        var rows = range.Rows(space, objective, limits);
        var curved = space.Rule.Count > 1 && rows.Exists(row => row.WeighsHazard);
        if (curved && knapsack is not null)
        {
            knapsack = WithinReach(knapsack, range.Horizon, limits.Hazard);
        }

        var linearRows = curved ? rows.FindAll(row => !row.WeighsHazard) : rows;
        knapsack = WithinRows(knapsack, linearRows, limits);
        if (knapsack is null)
        {
            return null;
        }

        var guess = similar?.Weights ?? rows.Find(row => row.Measure == objective).Weights;
        if (!curved)
        {
            return new Relaxation(
                knapsack,
                Needed(rows, knapsack, limits),
                objective,
                limits,
                guess,
                null,
                space.Effort
            );
        }

        // Each tangent is taken at the best plan under the one before.
        var hazards = Floors(knapsack, range.Horizon, out _);
        for (var step = 1; ; step++)
        {
            var tangent = new HazardTangent(space.Rule, hazards);
            var linear = knapsack.Under(tangent);
            space.Effort.Spend(knapsack.Count * (1L + (range.Horizon / 8)));
            var tilted = rows.ConvertAll(row => row.WithHazardAdded(tangent.Constant));
            var relaxation = new Relaxation(
                linear,
                Needed(tilted, linear, limits),
                objective,
                limits,
                guess,
                tangent,
                space.Effort
            );
            hazards = knapsack.Table.HazardsOf(linear.Plan(relaxation.Base))[..range.Horizon];
            guess = relaxation.Weights;
            var hazard = space.Rule.Average(hazards);
            if (
                step == MaxTangents
                || tangent.Weigh(hazards) + tangent.Constant - hazard
                    <= CloseTangent * Precision.HazardTolerance(hazard)
            )
            {
                return relaxation;
            }
        }
    }

    /// <summary>
    /// Without the choices that break a limit other than that on the hazard. Null if no plan is left.
    /// </summary>
    public Knapsack? WithinSums(Knapsack? knapsack, WorkRange range, Figures limits) =>
        WithinRows(knapsack, range.Rows(space, objective, limits).FindAll(row => !row.WeighsHazard), limits);

    /// <summary>For a knapsack whose hazards, with a constant, add up to at most the true hazard of a plan.</summary>
    public Relaxation RelaxLinear(Knapsack knapsack, double constant, WorkRange range, Figures limits, Totals? guess)
    {
        // The hazard's row stays even if it cannot bind, so that of plans that are otherwise alike the best is listed.
        var rows = range.Rows(space, objective, limits).ConvertAll(row => row.WithHazardAdded(constant));
        var needed = rows.FindAll(row => row.Measure == Measure.Hazard || IsNeeded(row, knapsack, limits));
        var weights = guess ?? rows.Find(row => row.Measure == objective).Weights;
        return new(knapsack, [.. needed], objective, limits, weights, null, space.Effort);
    }

    private static double[] Floors(Knapsack knapsack, int horizon, out double[] byStage)
    {
        var floors = knapsack.SettledHazards[..horizon];
        byStage = new double[knapsack.Stages * horizon];
        Array.Fill(byStage, double.PositiveInfinity);
        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            var least = byStage.AsSpan(stage * horizon, horizon);
            for (var choice = knapsack.Starts[stage]; choice < knapsack.Starts[stage + 1]; choice++)
            {
                var hazards = knapsack.Table.HazardsOf(knapsack.Source(choice));
                for (var node = 0; node < horizon; node++)
                {
                    least[node] = double.MinNative(least[node], hazards[node]);
                }
            }

            for (var node = 0; node < horizon; node++)
            {
                floors[node] += least[node];
            }
        }

        return floors;
    }

    private Row[] Needed(List<Row> rows, Knapsack knapsack, Figures limits) =>
        [.. rows.FindAll(row => IsNeeded(row, knapsack, limits))];

    private bool IsNeeded(Row row, Knapsack knapsack, Figures limits) =>
        row.Measure == objective || row.Weights.Dot(knapsack.Most) > row.Ceiling(limits);

    // Drops the choices that break a row even if every other stage asks the least of it.
    private Knapsack? WithinRows(Knapsack? knapsack, List<Row> rows, Figures limits)
    {
        foreach (var row in rows)
        {
            if (knapsack is null)
            {
                break;
            }

            var ceiling = row.Ceiling(limits);
            var least = row.Weights.Dot(knapsack.Least);
            var room = ceiling - least + (Relaxation.SumError * (least + Math.Abs(row.Constant)));

            // No price makes a choice attractive that is too poor in the objective, so only the hopeless are worth a
            // copy of the knapsack.
            if (
                room
                < row.Weights.Dot(knapsack.Widest)
                    / (row.Measure == objective && knapsack.Count > LargeKnapsack ? SmallRoomDivisor : 1)
            )
            {
                var kept = new List<int>();
                for (var stage = 0; stage < knapsack.Stages; stage++)
                {
                    knapsack.Near(stage, row.Weights, row.Weights.Dot(knapsack.StageLeast[stage]) + room, kept);
                }

                space.Effort.Spend(knapsack.Count);
                knapsack = room < 0 ? null : knapsack.Keep(kept);
            }
        }

        return knapsack;
    }

    // The same for the hazard over a random mission; and a choice must survive to the horizon.
    private Knapsack? WithinReach(Knapsack knapsack, int horizon, double limit)
    {
        var floors = Floors(knapsack, horizon, out var byStage);
        var kept = new List<int>();
        var hazards = new double[horizon];
        var floor = Array.TrueForAll(floors, double.IsFinite) ? space.Rule.Average(floors) : double.NaN;
        limit *= 1 + Relaxation.SumError;
        if (!(floor <= limit))
        {
            return null;
        }

        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            for (var choice = knapsack.Starts[stage]; choice < knapsack.Starts[stage + 1]; choice++)
            {
                var own = knapsack.Table.HazardsOf(knapsack.Source(choice));
                var most = 0.0;
                for (var node = 0; node < horizon; node++)
                {
                    var more = own[node] - byStage[(stage * horizon) + node];
                    hazards[node] = floors[node] + more;
                    most = double.MaxNative(most, more);
                }

                if (double.IsFinite(most) && (floor + most <= limit || space.Rule.Average(hazards) <= limit))
                {
                    kept.Add(choice);
                }
            }

            space.Effort.Spend((long)(knapsack.Starts[stage + 1] - knapsack.Starts[stage]) * horizon);
        }

        return kept.Count == knapsack.Count ? knapsack : knapsack.Keep(kept);
    }
}
