using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Model;

/// <summary>
/// When two figures count as equal, and when a plan counts as optimal. Throughout the planner a reliability R is held
/// as its hazard, −ln R, which adds up over stages in series and keeps its digits both near R = 0 and near R = 1.
/// </summary>
internal static class Precision
{
    /// <summary>A limit that is missed by less than this share is met: 0.1 + 0.2 fits into 0.3.</summary>
    public const double Rounding = 1e-10;

    /// <summary>The relative distance from the bound within which a plan is called optimal.</summary>
    public const double Optimality = 1e-6;

    /// <summary>A difference below this is none: products of such hazards have left the range of a double.</summary>
    public const double NegligibleHazard = 1e-150;

    /// <summary>The hazard that a probability stands for, with room for the rounding of a probability near 1.</summary>
    public static double HazardOf(double probability) => 2e-16 - Math.Log(probability);

    /// <summary>
    /// What errors in a hazard are measured against: R, or 100 · (1 − R) where that is less, until the digits run out.
    /// </summary>
    public static double HazardScale(double hazard) => Math.Min(1, 100 * hazard) + (1e-4 * Math.Max(0, hazard - 1e4));

    /// <summary>
    /// How far below a hazard the best may lie for R to be within min(1e-6 · R, 1e-4 · (1 − R)) of the best.
    /// </summary>
    public static double HazardTolerance(double hazard) =>
        Math.Max(1e-12 * hazard, Math.Min(Optimality, 1e-4 * LogSpace.ExpMinusOne(hazard)));

    /// <summary>The probability of failing under a hazard.</summary>
    public static double Failure(double hazard) =>
        Math.Abs(hazard) < 1e-3
            ? hazard * (1 - (hazard / 2 * (1 - (hazard / 3 * (1 - (hazard / 4 * (1 - (hazard / 5))))))))
            : -LogSpace.ExpMinusOne(-hazard);

    /// <summary>The hazard under which this is the probability of failing.</summary>
    public static double Hazard(double failure) =>
        failure < 1e-3
            ? failure * (1 + (failure * (0.5 + (failure * ((1.0 / 3) + (failure * (0.25 + (failure * 0.2))))))))
            : -LogSpace.LogOnePlus(-failure);

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static double LogSum(double a, double b) =>
        double.IsNegativeInfinity(a) ? b : Math.Max(a, b) + LogSpace.LogOnePlusExp(-Math.Abs(a - b));
}
