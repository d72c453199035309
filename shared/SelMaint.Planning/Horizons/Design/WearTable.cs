using System.Runtime.CompilerServices;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Horizons;

/// <summary>A type's hazards in one mission, and its mean residual life, tabulated by age.</summary>
internal sealed class WearTable
{
    // Every multiple of the mission's length is a point, unless that would take more than this many.
    private const int MostPoints = 512;
    private const int PointsPerMission = 4;

    // Past twice the old age each point is 3 % beyond the last, out to 400 times as far. There the table stays level.
    private const int SpreadingPoints = 200;
    private const double Spread = 0.03;

    // Prices that scale with age change slowly, and each point may be an integral.
    private const int ResidualAges = 24;

    // Failure is certain at this hazard, and the table stays finite.
    private const double MostHazard = 50;

    private static readonly Axis ResidualFactors = new([0.5, 1, 1.3, 1.7, 2.3, 3.2, 5, 9, 20, 60]);

    private readonly ComponentType type;
    private readonly MissionLengths mission;
    private readonly int evenPoints;
    private readonly double pointsPerUsage;
    private readonly (double Local, double Propagated)[] hazards;
    private readonly Axis residualAges;
    private readonly double[] residualLives = [];

    /// <param name="old">The age below which most of a life is spent.</param>
    /// <param name="oldest">The age up to which the residual life is tabulated.</param>
    public WearTable(ComponentType type, MissionLengths mission, double old, double oldest)
    {
        this.type = type;
        this.mission = mission;
        var step = Math.Max(mission.Mean / PointsPerMission, 2 * old / MostPoints);
        pointsPerUsage = 1 / step;
        evenPoints = (int)(2 * old / step) + 1;
        var even = Enumerable.Range(0, evenPoints).Select(point => (double)point);
        var spreading = Enumerable.Range(0, SpreadingPoints).Select(point => evenPoints * Math.Exp(point * Spread));
        hazards = [.. even.Concat(spreading).Select(steps => ExactHazards(steps * step))];
        residualAges = new(
            Enumerable.Range(0, ResidualAges).Select(point => oldest * Math.Pow(point / (ResidualAges - 1.0), 2))
        );
        if (type.Actions.Any(action => action.ScaleWithAge))
        {
            residualLives =
            [
                .. residualAges.Points.SelectMany(_ => ResidualFactors.Points, type.Lifetime.MeanResidualLife),
            ];
        }
    }

    /// <summary>Of each clock over one mission, before any factor, averaged over the mission's length.</summary>
    public (double Local, double Propagated) ExactHazards(double age) =>
        (MeanHazard(type.Lifetime, age), MeanHazard(type.PropagatedLifetime, age));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Local, double Propagated) Hazards(double age)
    {
        var place = age * pointsPerUsage;
        place = place <= evenPoints ? place : evenPoints + (Math.Log(place / evenPoints) / Spread);
        if (!(place < hazards.Length - 1))
        {
            return hazards[^1];
        }

        var point = (int)place;
        var share = place - point;
        var below = hazards[point];
        var above = hazards[point + 1];
        return (
            below.Local + (share * (above.Local - below.Local)),
            below.Propagated + (share * (above.Propagated - below.Propagated))
        );
    }

    public double ResidualLife(double age, double factor)
    {
        var (row, down) = residualAges.Locate(age);
        var (column, across) = ResidualFactors.Locate(factor);
        return down == 0 ? InRow(row) : double.Lerp(InRow(row), InRow(row + 1), down);

        double InRow(int number)
        {
            var cell = (number * ResidualFactors.Count) + column;
            return across == 0
                ? residualLives[cell]
                : double.Lerp(residualLives[cell], residualLives[cell + 1], across);
        }
    }

    private double MeanHazard(Lifetime? clock, double age)
    {
        var sum = 0.0;
        for (var point = 0; clock is not null && point < mission.Lengths.Length; point++)
        {
            sum += mission.Weights[point] * Math.Min(MostHazard, clock.MissionHazard(age, mission.Lengths[point]));
        }

        return sum;
    }
}
