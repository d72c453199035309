using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Local;

/// <summary>
/// The changes that take a plan away from its local optimum. They are drawn from a fixed sequence, so a search repeats.
/// </summary>
internal sealed class Perturbation(SearchSpace space, ImportanceModel model, Descent descent)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private ulong drawn;

    /// <summary>From 0 to 1.</summary>
    public double Share()
    {
        drawn += GoldenRatio;
        return Vectors.Hash(drawn) / (double)ulong.MaxValue;
    }

    /// <summary>From 0 to one less than the count.</summary>
    public int Below(int count) => Math.Min(count - 1, (int)(Share() * count));

    /// <summary>Other weights for load and alerts against cost, since the best are not known beforehand.</summary>
    public Totals Reprice(Totals first) =>
        first with
        {
            Load = first.Load * Math.Exp((6 * Share()) - 3),
            Deferred = first.Deferred * Math.Exp((5 * Share()) - 1),
        };

    /// <summary>Now and then a person more or less, or another overrun, where those are paid for.</summary>
    public Shift Vary(Shift shift)
    {
        var work = space.Work;
        if (work.CostPerPerson > 0 && Below(4) == 0)
        {
            var people = shift.People + (2 * Below(2)) - 1;
            shift = shift with { People = Math.Clamp(people, work.FewestPeople, work.MostPeople) };
        }

        if (Shift.PaysOverrun(work) && Below(3) == 0)
        {
            var step = (work.LongestTask - work.PaidAfter) * Math.Pow((2 * Share()) - 1, 3);
            shift = shift with { End = Math.Clamp(shift.End + step, work.PaidAfter, work.LongestTask) };
        }

        return shift;
    }

    /// <summary>Gives a few components any option, and locks them.</summary>
    public void ForceAFew()
    {
        for (var left = 1 + Below(3); left > 0; left--)
        {
            var component = Below(descent.Picks.Length);
            var (first, end) = space.Options.Of(component);
            var other = (descent.Picks[component] - first + 1 + Below(end - first - 1)) % (end - first);
            descent.Picks[component] = first + other;
            descent.IsLocked[component] = true;
        }
    }

    /// <summary>
    /// Gives a run of neighbours their best options. No single move shows the worth of a train with two failed parts.
    /// </summary>
    public void RenewARun()
    {
        var locksFailed = Below(2) == 0;
        foreach (var component in Run())
        {
            descent.IsLocked[component] = locksFailed && IsFailed(component);
            descent.Picks[component] = Best(component);
        }
    }

    /// <summary>Gives up a run of neighbours, and puts what is failed elsewhere to work in its place.</summary>
    public void AbandonARun()
    {
        for (var component = 0; component < descent.Picks.Length; component++)
        {
            descent.Picks[component] = IsFailed(component) ? Best(component) : descent.Picks[component];
        }

        foreach (var component in Run())
        {
            descent.Picks[component] = space.Options.Of(component).First;
            descent.IsLocked[component] = true;
        }
    }

    /// <summary>
    /// Takes back a random part of the work on components that can do without, and locks them. Redundant parts are
    /// worth less the sounder their partners are, so a plan tends to stay with the side that it has favoured.
    /// </summary>
    public void ForbidSomeOf(int[] picks)
    {
        var share = Share();
        for (var component = 0; component < picks.Length; component++)
        {
            var first = space.Options.Of(component).First;
            if (picks[component] != first && Share() < share && double.IsFinite(model.HazardAlone(first)))
            {
                descent.Picks[component] = first;
                descent.IsLocked[component] = true;
            }
        }
    }

    /// <summary>The component's most reliable option that is short enough; its first if none is.</summary>
    public int Best(int component)
    {
        var (best, end) = space.Options.Of(component);
        for (var option = best + 1; option < end; option++)
        {
            var isBetter =
                model.HazardAlone(option) < model.HazardAlone(best)
                || space.Options[best].Duration > descent.LongestTask;
            best = isBetter && space.Options[option].Duration <= descent.LongestTask ? option : best;
        }

        return best;
    }

    private bool IsFailed(int component) => double.IsInfinity(model.HazardAlone(descent.Picks[component]));

    // Every order of magnitude of length is as likely, up to half of the system.
    private IEnumerable<int> Run()
    {
        var order = model.Order;
        var length = (int)Math.Pow(2 + (order.Count / 2), Share());
        var first = Below(order.Count + length - 1) + 1 - length;
        return order.Take(first + length).Skip(first);
    }
}
