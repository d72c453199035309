using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;
using SelMaint.Planning.Work;

namespace SelMaint.Planning.Search.Local;

/// <summary>
/// How many people work, and until when. Once that is fixed, every limit is a cap on a sum or a task.
/// </summary>
/// <param name="End">Infinity unless an overrun is paid for.</param>
internal readonly record struct Shift(int People, double End)
{
    public static bool PaysOverrun(BreakConstraints work) => work.CostPerOverrun > 0 && double.IsFinite(work.PaidAfter);

    public static Shift Largest(BreakConstraints work) =>
        new(work.MostPeople, PaysOverrun(work) ? work.LongestTask : double.PositiveInfinity);

    /// <summary>The shifts from this one down, in steps of about a quarter, with and without an overrun.</summary>
    public IEnumerable<Shift> AndSmaller(BreakConstraints work)
    {
        var fewest = work.CostPerPerson > 0 ? work.FewestPeople : People;
        for (var people = People; people >= fewest; people = Math.Min(people - 1, 3 * (people + 1) / 4))
        {
            yield return this with
            {
                People = people,
            };
            if (PaysOverrun(work) && End > work.PaidAfter)
            {
                yield return new(people, work.PaidAfter);
            }
        }
    }

    /// <summary>What the actions of a plan within the limits may add up to.</summary>
    public Totals Caps(SearchSpace space, Figures limits)
    {
        var work = space.Work;
        var overrun = PaysOverrun(work) ? work.CostPerOverrun * (End - work.PaidAfter) : 0;
        return new(
            limits.Cost - space.Setup - (work.CostPerPerson * People) - overrun,
            Math.Min(LoadCap(space), work.IsSimultaneous ? double.PositiveInfinity : limits.Time),
            limits.Hazard,
            limits.Deferred
        );
    }

    public double LongestTask(BreakConstraints work, Figures limits) =>
        Math.Min(End * (1 + Precision.Rounding), work.IsSimultaneous ? limits.Time : double.PositiveInfinity);

    /// <summary>Without the people and the overrun that this work does not need.</summary>
    public Shift CutTo(SearchSpace space, double load, double longestTask)
    {
        var work = space.Work;
        var shift = this;
        while (
            work.CostPerPerson > 0
            && shift.People > work.FewestPeople
            && load <= new Shift(shift.People - 1, End).LoadCap(space)
        )
        {
            shift = new(shift.People - 1, End);
        }

        var finish = Math.Max(longestTask, load / shift.People);
        return PaysOverrun(work) ? shift with { End = Math.Clamp(finish, work.PaidAfter, End) } : shift;
    }

    private double LoadCap(SearchSpace space) =>
        (1 + Precision.Rounding)
        * (PaysOverrun(space.Work) ? People * End : space.Work.LoadCap(People, space.LoadResolution.Step));
}
