using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search.Local;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// What one would write without the planner: take actions greedily by the hazard saved for the share of the budget and
/// the break that they use, then change one or two at a time until nothing helps. It borrows the planner's evaluator,
/// and needs a budget, a fixed break and a fixed crew.
/// </summary>
internal sealed class PlainLocalSearch
{
    private readonly OptionSet options;
    private readonly ImportanceModel model;
    private readonly double budget;
    private readonly double hours;
    private readonly int[] picks;
    private double hazard;

    private PlainLocalSearch(Problem problem)
    {
        var space = new BreakSolver(problem, TimeSpan.MaxValue, new SolveEffort(default)).Space;
        options = space.Options;
        model = new(space);
        budget = problem.Budget!.Value;
        hours = space.Work.LoadCap(space.Work.MostPeople, 0);
        picks = [.. Enumerable.Range(0, options.Components).Select(component => options.Of(component).First)];
    }

    /// <summary>The chance of failure of the plan that it ends with.</summary>
    public static double Risk(Problem problem) => new PlainLocalSearch(problem).Search();

    private double Search()
    {
        // Without this, a train with two failed parts, or a system that cannot work, would show no gain from any
        // action.
        for (var component = 0; component < picks.Length; component++)
        {
            var last = options.Of(component).End - 1;
            picks[component] =
                double.IsInfinity(model.HazardAlone(picks[component])) && Fits(last) ? last : picks[component];
        }

        hazard = model.Evaluate(picks);
        int[] all = [.. Enumerable.Range(0, options.Count)];
        while (all.Where(option => Fits(option)).Select(Greed).DefaultIfEmpty().Max() is (Worth: > 0, var best))
        {
            Take(best);
        }

        var improved = true;
        while (improved)
        {
            improved = false;
            foreach (var (one, other) in all.SelectMany(one => all.Skip(one), (one, other) => (one, other)))
            {
                var isMove = one == other || options[one].Component != options[other].Component;
                if (isMove && Fits(one, other) && HazardWith(one, other) < hazard * (1 - 1e-12))
                {
                    Take(one, other);
                    improved = true;
                }
            }
        }

        return Precision.Failure(hazard);
    }

    private (double Worth, int Option) Greed(int option)
    {
        var present = options[picks[options[option].Component]];
        var share = ((options[option].Cost - present.Cost) / budget) + ((options[option].Load - present.Load) / hours);
        return ((hazard - HazardWith(option)) / Math.Max(share, 1e-12), option);
    }

    private void Take(params int[] changes)
    {
        With(changes).CopyTo(picks, 0);
        hazard = model.Evaluate(picks);
    }

    private double HazardWith(params int[] changes) => model.Evaluate(With(changes));

    private bool Fits(params int[] changes)
    {
        var cost = 0.0;
        var load = 0.0;
        foreach (var pick in With(changes))
        {
            cost += options[pick].Cost;
            load += options[pick].Load;
        }

        return cost <= budget && load <= hours;
    }

    private int[] With(int[] changes)
    {
        int[] changed = [.. picks];
        Array.ForEach(changes, option => changed[options[option].Component] = option);
        return changed;
    }
}
