using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;

namespace SelMaint.Planning.Reporting;

/// <summary>One budget of a front, with what is known of it.</summary>
/// <param name="Budget">Infinite for the most reliable plan of all.</param>
internal sealed record FrontPoint(double Budget)
{
    /// <summary>Null until the budget has a plan.</summary>
    public PlanResult? Result { get; init; }

    /// <summary>The same plan, for another search to start from.</summary>
    public CandidatePlan? Plan { get; init; }

    /// <summary>No plan within the budget has a greater log reliability.</summary>
    public double Bound { get; init; }

    /// <summary>Whether more time might add to what is known.</summary>
    public bool IsCutShort { get; init; } = true;

    /// <summary>Whether the budget was put between two others, and so is no round share of the whole.</summary>
    public bool IsExtra { get; init; }

    public bool IsProved => Result?.Status == PlanStatus.Optimal;

    public double Cost => Result!.Cost!.Value;

    public double LogReliability => Result?.LogReliability ?? double.NegativeInfinity;

    /// <summary>With the outcome of a search for the most reliable plan within the budget.</summary>
    public FrontPoint Solved(PlanResult result, CandidatePlan? plan, bool ranOut)
    {
        if (plan is null)
        {
            return this;
        }

        var hazard = -result.LogReliability!.Value;
        var distance =
            result.Status == PlanStatus.Optimal
                ? Precision.HazardTolerance(hazard)
                : Precision.Hazard(result.Gap!.Value);
        var solved = this with
        {
            Result = result with { SolveMs = result.SolveMs + (Result?.SolveMs ?? 0) },
            Plan = plan,
            Bound = Math.Min(0, distance - hazard),
            IsCutShort = ranOut && result.Status != PlanStatus.Optimal,
        };
        return solved.BoundedBy(this);
    }

    /// <summary>With the plan of another point, if that is within this budget and more reliable.</summary>
    public FrontPoint OrPlanOf(FrontPoint other)
    {
        if (other.LogReliability <= LogReliability || other.Cost > Budget * (1 + Precision.Rounding))
        {
            return this;
        }

        var taken = this with { Result = other.Result! with { SolveMs = Result?.SolveMs ?? 0 }, Plan = other.Plan };
        return IsProved ? taken.AsProved() : taken.WithGapTo(Bound);
    }

    /// <summary>With what is proved for a budget that is at least as large.</summary>
    public FrontPoint BoundedBy(FrontPoint larger) =>
        IsProved || Result is null ? this
        : larger.IsProved && LogReliability >= larger.LogReliability ? (this with { Bound = larger.Bound }).AsProved()
        : larger.Bound < Bound ? WithGapTo(larger.Bound)
        : this;

    private FrontPoint AsProved() =>
        this with
        {
            Result = Result! with { Status = PlanStatus.Optimal, Gap = 0, RiskGap = null },
            IsCutShort = false,
        };

    private FrontPoint WithGapTo(double bound)
    {
        var distance = Math.Max(0, bound - LogReliability);
        return this with
        {
            Bound = bound,
            Result = Result! with
            {
                Status = PlanStatus.Feasible,
                Gap = Precision.Failure(distance),
                RiskGap = ResultBuilder.RiskGap(leastHazard: 0 - bound, distance),
            },
        };
    }
}
