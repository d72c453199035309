using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Sequential work, each task by one person. The gamma distribution function is log-concave in its shape, so of all
/// ways to share a load the most even is the likeliest to be in time. That gives the cap, which is exact for one
/// person, and bounds the search for a schedule.
/// </summary>
internal sealed class SequentialRandomTasks(MaintenanceBreak maintenanceBreak, int components, SolveEffort effort)
    : RandomTaskTimes(maintenanceBreak, components, effort)
{
    private readonly Dictionary<int, double> evenLoads = [];
    private readonly SolveEffort effort = effort;

    public override bool TasksMatter => MostPeople > 1;

    public override double Load(double duration) => duration;

    public override double LoadCap(int people, double step)
    {
        if (!evenLoads.TryGetValue(people, out var even))
        {
            even =
                people == 1 || LongestTask == 0
                    ? LongestTask
                    : Largest(load => Chance.Lateness((load, people)), LongestTask);
            evenLoads[people] = even;
        }

        if (people == 1 || step == 0 || step < 1e-4 * even)
        {
            return people * even;
        }

        // Loads come in whole steps, so at best some people have one step more than the others.
        var lighter = Math.Floor(even * (1 + Precision.Rounding) / step) * step;
        var heavy = 0;
        var tooMany = people;
        while (tooMany - heavy > 1)
        {
            var middle = (heavy + tooMany) / 2;
            if (IsInTime(Chance.Lateness((lighter, people - middle), (lighter + step, middle))))
            {
                heavy = middle;
            }
            else
            {
                tooMany = middle;
            }
        }

        return (people * lighter) + (heavy * step);
    }

    public override Staffing Staff(double[] durations)
    {
        var load = durations.Sum();
        var inDoubt = false;
        var most = Math.Min(MostPeople, durations.Length);
        var fewest = load > 0 ? Math.Max(FewestPeople, Math.Floor(load / LongestTask)) : FewestPeople;
        for (var people = (int)Math.Min(most, fewest); people <= most; people++)
        {
            if (
                load <= people * LongestTask * (1 + (2 * Precision.Rounding))
                && IsInTime(Chance.Lateness((load / people, people)))
            )
            {
                var persons = TaskAssignment.Find(
                    durations,
                    people,
                    loads => IsInTime(Chance.Lateness(loads)),
                    effort,
                    out var settled
                );
                if (persons is not null)
                {
                    return new(
                        people,
                        CostPerPerson * people,
                        double.PositiveInfinity,
                        persons,
                        inDoubt && CostPerPerson > 0
                    );
                }

                inDoubt |= !settled;
            }
        }

        return new(0, 0, 0, InDoubt: inDoubt);
    }
}
