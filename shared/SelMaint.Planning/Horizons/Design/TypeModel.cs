using System.Runtime.CompilerServices;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Horizons;

/// <summary>One thing that can be done with one component at a break, and how that leaves it for the mission.</summary>
internal struct Offer
{
    /// <summary>Null for leaving it alone.</summary>
    public ActionModel? Action;

    /// <summary>What the action's stated cost and duration are multiplied by.</summary>
    public double Share;

    /// <summary>With labour.</summary>
    public double Price;
    public double Duration;
    public double Load;
    public Part After;

    /// <summary>The chance of getting through the mission by its local clock.</summary>
    public double Works;

    /// <summary>The hazard of its propagating clock.</summary>
    public double Fatal;
}

/// <summary>How the components of one type wear over missions like the problem's, and what they can be given.</summary>
internal sealed class TypeModel
{
    /// <summary>
    /// A failed component works with this chance, so that repairs in a stage that is down can be ranked.
    /// </summary>
    public const double LeastWorks = 1e-12;

    // Few components reach the first of these cumulative hazards, and only those that are repaired go past the second.
    private const double HazardWhenOld = 2;
    private const double HazardWhenOldest = 5;
    private const double MostHazardWithRepairs = 12;

    // Longer lives than this are beyond any simulation, and as good as endless.
    private const double MostMissionsInALife = 100_000;

    private readonly HardLimits hardLimits;
    private readonly HardLimit[] limits;
    private readonly BreakRoom room;
    private readonly double alertHazard;

    public TypeModel(ComponentType type, Problem problem, MissionLengths mission, BreakRoom room)
    {
        this.room = room;
        Type = type;
        Mission = mission;
        hardLimits = new HardLimits(problem.Mission);
        limits = [.. type.Limits];
        Actions = [.. type.Actions.Select(action => new ActionModel(action, type, problem.Costs.LabourPerTime, room))];
        alertHazard = type.Policy is { Enforce: true, Threshold: > 0 and var threshold }
            ? -Math.Log(threshold)
            : double.PositiveInfinity;
        OldAge = AgeAt(HazardWhenOld);
        OldestAge = AgeAt(Math.Clamp(2 * RenewalOver(Repairs), HazardWhenOldest, MostHazardWithRepairs));
        Wear = new WearTable(type, mission, OldAge, OldestAge);
    }

    public ComponentType Type { get; }

    public MissionLengths Mission { get; }

    public ActionModel[] Actions { get; }

    public WearTable Wear { get; }

    /// <summary>Most of a component's life is spent below this age.</summary>
    public double OldAge { get; }

    /// <summary>No sensible plan lets one get much older.</summary>
    public double OldestAge { get; }

    public Part New => new(0, 1, 1, 0, 1, true, new double[limits.Length]);

    public bool Ages => !IsAgeless(Type.Lifetime) || !IsAgeless(Type.PropagatedLifetime);

    /// <summary>The actions that put a failed component back to work without renewing it.</summary>
    public IEnumerable<ActionModel> Repairs =>
        Actions.Where(each =>
            each is { Renews: false, Action.Inspection: false } && each.Action.AppliesTo(working: false)
        );

    /// <summary>How many of the cheapest of these actions one renewal costs; 0 if there are none.</summary>
    public double RenewalOver(IEnumerable<ActionModel> lesser)
    {
        var renewal = Actions.Where(each => each.Renews).Min(each => (double?)each.Price) ?? double.PositiveInfinity;
        var ratio = renewal / lesser.Min(each => (double?)each.Price) ?? 0;
        return double.IsNaN(ratio) ? 1 : ratio;
    }

    /// <summary>What a mission of mean length consumes of a limit.</summary>
    public double TakenFrom(int limit) => limits[limit].Usage is null ? Mission.Days : Mission.Mean;

    /// <summary>The most of a limit that may be used at the start of a mission.</summary>
    public double RoomIn(int limit) => HardLimits.AllowedBy(limits[limit]) - hardLimits.TakenFrom(limits[limit]);

    public Recommendation? AlertOf(in Part part) =>
        part.CycleHazard < alertHazard ? null
        : part.Cycle >= Type.Policy!.Cycles ? Recommendation.Replace
        : Recommendation.Service;

    /// <summary>
    /// Lists what the component may get: leaving it alone comes first. An alert that cannot be met is passed over.
    /// </summary>
    /// <param name="real">The component of a real break, whose <c>allow</c> binds and whose figures are exact.</param>
    /// <returns>How many there are, which is 0 if nothing keeps it within its limits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Offers(in Part part, Recommendation? alert, Component? real, Span<Offer> into)
    {
        var count = 0;
        var mayIdle = alert is null && IsWithinLimits(part) && real?.Allow?.Contains(Component.NoAction) != false;
        if (mayIdle)
        {
            LeaveAlone(part, real is not null, ref into[count++]);
        }

        var lifeOverAge = double.NaN;
        foreach (var model in Actions)
        {
            var action = model.Action;
            if (
                !action.AppliesTo(part.Working)
                || (action.ScaleWithAge && part.Age <= 0)
                || (action.Inspection && mayIdle && !part.Working)
                || (alert is { } recommend && !model.Meets(recommend, part.Cycle))
                || real?.Allow?.Contains(action.Id) == false
            )
            {
                continue;
            }

            if (action.ScaleWithAge && double.IsNaN(lifeOverAge))
            {
                lifeOverAge = ResidualLife(part, real is not null) / part.Age;
            }

            ref var offer = ref into[count];
            offer.Action = model;
            offer.Share = action.ScaleWithAge ? Math.Pow(1 - model.AgeFactorIn(part.Cycle), lifeOverAge) : 1;
            offer.Price = offer.Share * model.Price;
            offer.Duration = offer.Share * action.Duration;
            offer.Load = offer.Duration * model.LoadPerTime;
            offer.After = part;
            model.ApplyTo(ref offer.After);
            if (offer.Duration <= room.LongestTask && IsWithinLimits(offer.After))
            {
                SetChances(ref offer, real is not null);
                count++;
            }
        }

        return count == 0 && alert is not null ? Offers(part, null, real, into) : count;
    }

    public void LeaveAlone(in Part part, bool isExact, ref Offer offer)
    {
        offer = new Offer { After = part };
        SetChances(ref offer, isExact);
    }

    /// <summary>Of both clocks over a mission of mean length, for a component that works.</summary>
    public double Hazard(in Part part)
    {
        var (local, propagated) = Wear.Hazards(part.Age);
        return part.Factor * part.Condition * (local + propagated);
    }

    /// <summary>Wears the component. The days pass whether it works or not.</summary>
    public void Run(ref Part part, double usage, double days)
    {
        part.Age += usage;
        part.SinceService += usage;
        if (limits.Length > 0)
        {
            part.Used = UsedAfter(part.Used, usage, days);
        }
    }

    private static bool IsAgeless(Lifetime? clock) => clock is null or PerMissionLifetime or ExponentialLifetime;

    private double[] UsedAfter(double[] used, double usage, double days) =>
        [.. used.Select((amount, limit) => amount + (limits[limit].Usage is null ? days : usage))];

    private double ResidualLife(in Part part, bool isExact) =>
        isExact ? Type.Lifetime.MeanResidualLife(part.Age, part.Factor) : Wear.ResidualLife(part.Age, part.Factor);

    private void SetChances(ref Offer offer, bool isExact)
    {
        if (!offer.After.Working)
        {
            offer.Works = LeastWorks;
            offer.Fatal = 0;
            return;
        }

        var (local, propagated) = isExact ? Wear.ExactHazards(offer.After.Age) : Wear.Hazards(offer.After.Age);
        var factor = double.MinNative(offer.After.Factor * offer.After.Condition, 1e200);
        offer.Works = double.MaxNative(1 - Precision.Failure(factor * local), LeastWorks);
        offer.Fatal = double.MinNative(factor * propagated, -Math.Log(LeastWorks));
    }

    private bool IsWithinLimits(in Part part)
    {
        for (var limit = 0; limit < limits.Length && part.Working; limit++)
        {
            if (!hardLimits.Fits(limits[limit], part.Used[limit]))
            {
                return false;
            }
        }

        return true;
    }

    // Age never passes a limit in usage that only a renewal resets.
    private double AgeAt(double hazard)
    {
        var age = limits
            .Where(limit => limit.ResetBy.Count == 0)
            .Select(limit => limit.Usage)
            .Append(Type.Lifetime.UsageToGather(0, hazard))
            .Append(Type.PropagatedLifetime?.UsageToGather(0, hazard))
            .Min();
        return Math.Clamp(age!.Value, Mission.Mean, MostMissionsInALife * Mission.Mean);
    }
}
