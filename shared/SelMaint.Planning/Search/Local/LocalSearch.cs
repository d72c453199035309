using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Local;

/// <summary>Finds good plans quickly for a structure of any shape, and proves nothing about them.</summary>
/// <remarks>
/// <para>
/// Method: iterated local search. From the most reliable options, a <see cref="Descent"/> sheds work until the plan is
/// within the limits, and then exchanges actions. A <see cref="Perturbation"/> and another descent follow, over and
/// over. It always lowers the hazard. Any other objective is a cap just below the incumbent's, so a plan that gets
/// reliable enough under it is a better one, and lowers the cap again.
/// </para>
/// <para>
/// Limits: it may miss every plan where the limits leave very few. It goes by counted steps, and can be resumed.
/// </para>
/// </remarks>
internal sealed class LocalSearch
{
    // A plan is walked on from if it is no further above the best than this, over the number of components: a fraction
    // of what one component's action is worth.
    private const double ToleratedRise = 0.2;

    // Releasing the locks seldom wins back more than this share of the hazard.
    private const double RiseWorthUnlocking = 0.03;

    // After so many perturbations without a gain the search starts afresh, to reach other choices of trains to rely on.
    private const int PerturbationsBeforeRestart = 40;

    // Where random tasks cannot be shared out, the load is cut by this share, and then by twice as much each time.
    private const double FirstLoadCut = 0.002;

    private readonly SearchSpace space;
    private readonly ImportanceModel model;
    private readonly Incumbent incumbent;
    private readonly Descent descent;
    private readonly Perturbation perturbation;
    private readonly Totals firstPrices;
    private Shift shift;
    private Point? current;
    private CandidatePlan? known;
    private double record;
    private int sinceRecord;

    // The exact hazard over the model's, for the plan that was last valued.
    private double calibration = 1;

    public LocalSearch(SearchSpace space, ImportanceModel model, Incumbent incumbent)
    {
        this.space = space;
        this.model = model;
        this.incumbent = incumbent;
        descent = new Descent(space, model);
        perturbation = new Perturbation(space, model, descent);
        firstPrices = PricesByRange(space.Options);
    }

    private double MostHazard => Math.Min(incumbent.Limits.Hazard / calibration, double.MaxValue);

    /// <summary>Goes on for about so many steps, but always as far as a first descent.</summary>
    public void Run(long steps, Func<bool> goOn)
    {
        var end = space.Effort.Spent + steps;
        if (current is null)
        {
            Begin(goOn);
        }

        if (incumbent.Best is { Options.Length: > 0 } best && !ReferenceEquals(best, known) && goOn())
        {
            Adopt(best);
        }

        while (space.Effort.Spent < end && incumbent.Value > 0 && goOn())
        {
            Perturb();
        }

        known = incumbent.Best;
    }

    // Each total is priced by how far the options can move it.
    private static Totals PricesByRange(OptionSet options)
    {
        var range = new Totals(1e-100, 1e-100, 0, 1 + options.CountedAlerts);
        foreach (var option in options.All)
        {
            range += new Totals(option.Cost, option.Load, 0);
        }

        return new(1 / range.Cost, 1 / range.Load, 0, 1 / range.Deferred);
    }

    private void Begin(Func<bool> goOn)
    {
        known = null;
        Take(Shift.Largest(space.Work));
        PickTheBest();
        descent.Refresh();
        foreach (var each in shift.CutTo(space, descent.Sum.Load, LongestPicked()).AndSmaller(space.Work))
        {
            if (current is null || goOn())
            {
                descent.Prices = firstPrices;
                Take(each);
                PickTheBest();
                Settle(isForced: current is null);
            }
        }
    }

    private void Adopt(CandidatePlan plan)
    {
        for (var component = 0; component < descent.Picks.Length; component++)
        {
            descent.Picks[component] = space.Options.Of(component).First;
        }

        foreach (var option in plan.Options)
        {
            descent.Picks[space.Options[option].Component] = option;
        }

        descent.Prices = current!.Prices;
        descent.Refresh();
        var staffed = Shift.Largest(space.Work) with
        {
            People = Math.Max(plan.Staffing.People, space.Work.FewestPeople),
        };
        Take(space.Work.CostPerPerson > 0 ? staffed : Shift.Largest(space.Work));
        Take(shift.CutTo(space, descent.Sum.Load, LongestPicked()));
        Settle(isForced: incumbent.Objective != Measure.Hazard);
    }

    private void Perturb()
    {
        var restarts = ++sinceRecord > PerturbationsBeforeRestart;
        current!.Picks.CopyTo(descent.Picks, 0);
        descent.Prices = restarts || perturbation.Below(3) == 0 ? perturbation.Reprice(firstPrices) : current.Prices;
        Take(perturbation.Vary(current.Shift));
        if (restarts)
        {
            PickTheBest();
        }

        // Only the first two are large enough for a restart. The last is the cheapest, and is drawn most often.
        switch (perturbation.Below(restarts ? 2 : 9))
        {
            case 0:
                perturbation.AbandonARun();
                break;
            case 1:
                perturbation.ForbidSomeOf(current.Picks);
                break;
            case 2 or 3:
                perturbation.RenewARun();
                break;
            case 4:
                OverfillOrDrain();
                break;
            default:
                perturbation.ForceAFew();
                break;
        }

        Settle(isForced: restarts);
    }

    // A descent under other caps changes many actions in a few passes, which is all that a large diagram has time for.
    private void OverfillOrDrain()
    {
        var caps = descent.Caps;
        var factor = 1 + (0.3 * Math.Pow((2 * perturbation.Share()) - 1, 3));
        descent.Caps = caps with { Cost = factor * caps.Cost, Load = factor * caps.Load };
        if (TryRefresh())
        {
            descent.Shed();
            descent.Improve();
        }

        descent.Caps = caps;
    }

    /// <param name="isForced">Whether the search goes on from the result even if that is worse.</param>
    private void Settle(bool isForced)
    {
        while (TryDescend(isForced) || current is null)
        {
            var overuse = OveruseAtFirstPrices();
            var reached = new Point([.. descent.Picks], shift, descent.Prices, overuse, descent.Sum.Hazard);
            var isBetter = overuse == 0 && reached.Hazard <= MostHazard && TryOffer();
            Keep(reached, isForced);
            if (!isBetter || incumbent.Objective == Measure.Hazard || incumbent.Value == 0)
            {
                return;
            }

            // The cap has fallen, so no earlier plan is within it.
            Take(shift.CutTo(space, descent.Sum.Load, LongestPicked()));
            current = reached with { Overuse = double.PositiveInfinity };
            isForced = true;
        }
    }

    private void Keep(Point reached, bool isForced)
    {
        var tolerated = record * (1 + (perturbation.Share() * ToleratedRise / descent.Picks.Length));
        var isNearer = current is null || reached.Overuse < current.Overuse;
        var isAsNear = reached.Overuse == current?.Overuse;
        if (isForced || isNearer || (isAsNear && reached.Hazard < record * (1 - 1e-9)))
        {
            record = reached.Hazard;
            sinceRecord = 0;
        }

        current = isForced || isNearer || (isAsNear && reached.Hazard <= tolerated) ? reached : current;
    }

    private bool TryDescend(bool isForced)
    {
        var works = TryRefresh();
        if (works)
        {
            descent.Shed();
            descent.Improve();
        }

        Array.Clear(descent.IsLocked);
        var isHopeless =
            !isForced && current is { Overuse: 0 } && descent.Sum.Hazard > (1 + RiseWorthUnlocking) * current.Hazard;
        if (!works || isHopeless)
        {
            return false;
        }

        descent.Shed();
        Take(shift.CutTo(space, descent.Sum.Load, LongestPicked()));
        descent.Improve();
        return !space.Work.TasksMatter || TryShareOut(isForced);
    }

    // False if the plan has become too poor to be worth it.
    private bool TryShareOut(bool isForced)
    {
        for (var cut = FirstLoadCut; descent.Overuse == 0; cut *= 2)
        {
            if (cut > 1 || (!isForced && current is { Overuse: 0 } && descent.Sum.Hazard >= current.Hazard))
            {
                return false;
            }

            var durations = Array.ConvertAll(Actions(), option => space.Options[option].Duration);
            if (
                durations.Length == 0
                || space.Work.Staff(durations).People is > 0 and var people && people <= shift.People
            )
            {
                return true;
            }

            descent.Caps = descent.Caps with { Load = (1 - cut) * descent.Sum.Load };
            descent.Shed();
            descent.Improve();
        }

        return false;
    }

    private bool TryOffer()
    {
        var before = incumbent.Value;
        Totals goal = incumbent.Objective switch
        {
            Measure.Cost => new(1, 0, 0),
            Measure.PricedCost => new(1, 0, space.HazardPrice),
            Measure.Time when !space.Work.IsSimultaneous => new(0, 1, 0),
            Measure.Deferred => new(0, 0, 0, 1),
            _ => default,
        };

        // The calibration holds only near the plan that it was made at, so the plan is offered before it is trimmed
        // too.
        if (incumbent.Best is null || goal == default)
        {
            Offer();
        }

        if (goal != default)
        {
            // Where hazard has a price, it may pay to spend more than the best plan does.
            descent.Caps = goal.Hazard > 0 ? shift.Caps(space, incumbent.Limits) : descent.Caps;
            descent.Trim(goal, MostHazard);
            Offer();
        }

        return incumbent.Value < before;
    }

    private void Offer()
    {
        var estimate = descent.Sum.Hazard;
        var hazard = model.ExactHazard(descent.Picks, estimate);
        calibration = double.IsNormal(hazard / estimate) ? hazard / estimate : calibration;
        incumbent.Offer(Actions(), hazard);
        known = incumbent.Best;
    }

    private void Take(Shift other)
    {
        shift = other;
        var limits = incumbent.Limits;
        var forHazard = incumbent.Best is { Options.Length: > 0 } best ? space.HazardPrice * best.Figures.Hazard : 0;
        descent.Caps = shift.Caps(space, limits with { Cost = Math.Min(limits.Cost, limits.PricedCost - forHazard) });
        descent.LongestTask = shift.LongestTask(space.Work, incumbent.Limits);
    }

    // False if the picks cannot be made short enough, or leave a system that cannot work.
    private bool TryRefresh()
    {
        for (var component = 0; component < descent.Picks.Length; component++)
        {
            if (space.Options[descent.Picks[component]].Duration > descent.LongestTask)
            {
                descent.Picks[component] = perturbation.Best(component);
            }
        }

        descent.Refresh();
        return double.IsFinite(descent.Sum.Hazard) && LongestPicked() <= descent.LongestTask;
    }

    private void PickTheBest()
    {
        for (var component = 0; component < descent.Picks.Length; component++)
        {
            descent.Picks[component] = perturbation.Best(component);
        }
    }

    private double OveruseAtFirstPrices() =>
        double.IsFinite(descent.Sum.Hazard) && LongestPicked() <= descent.LongestTask
            ? firstPrices.Dot(Totals.Max(default, (descent.Sum - descent.Caps) with { Hazard = 0 }))
            : double.PositiveInfinity;

    private double LongestPicked()
    {
        var longest = 0.0;
        foreach (var pick in descent.Picks)
        {
            longest = double.MaxNative(longest, space.Options[pick].Duration);
        }

        space.Effort.Spend(10 + (descent.Picks.Length / 2));
        return longest;
    }

    private int[] Actions() => Array.FindAll(descent.Picks, pick => space.Options[pick].Action is not null);

    private sealed record Point(int[] Picks, Shift Shift, Totals Prices, double Overuse, double Hazard);
}
