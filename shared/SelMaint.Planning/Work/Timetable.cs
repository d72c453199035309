using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Lays a plan's tasks out by person. Tasks stay whole if a sharing is found that ends in time. Otherwise the people
/// whose days are nearly full keep them, and the rest is wrapped around (McNaughton's rule), which hands over at most
/// one task a person.
/// </summary>
internal sealed class Timetable(IReadOnlyList<PlannedAction> actions)
{
    private readonly List<ScheduledTask> stints = new(actions.Count);
    private int person = 1;
    private double clock;

    public static IReadOnlyList<ScheduledTask> For(
        IReadOnlyList<PlannedAction> actions,
        Arrangement arrangement,
        bool simultaneous,
        WorkMeter meter
    )
    {
        if (simultaneous || actions.Count == 0)
        {
            return
            [
                .. actions.Select(
                    (action, index) => new ScheduledTask(action.Component, index + 1, 0, action.Duration)
                ),
            ];
        }

        var table = new Timetable(actions);
        double[] durations = [.. actions.Select(action => action.Duration)];
        var people = Math.Min(arrangement.People, actions.Count);
        if (arrangement.Persons is not null || people == 1)
        {
            Array.ForEach(TasksByPerson(arrangement.Persons ?? new int[actions.Count]), table.AddDay);
        }
        else
        {
            table.Share(durations, people, arrangement.Horizon, meter);
        }

        return table.stints;
    }

    private static List<int>[] TasksByPerson(int[] persons)
    {
        var days = Array.ConvertAll(new int[persons.Max() + 1], _ => new List<int>());
        for (var task = 0; task < persons.Length; task++)
        {
            days[persons[task]].Add(task);
        }

        return days;
    }

    private void Share(double[] durations, int people, double horizon, WorkMeter meter)
    {
        var latest = horizon * (1 + Precision.Rounding);
        var sharing = new Sharing(durations, people, meter);
        sharing.Even(enough: latest);
        var persons =
            sharing.Loads.Max() <= latest ? sharing.Persons : sharing.TryAll(loads => loads.Max() <= latest, out _);
        if (persons is not null)
        {
            Array.ForEach(TasksByPerson(persons), AddDay);
            return;
        }

        var days = TasksByPerson(sharing.Persons);
        var spare = (people * latest) - durations.Sum();
        var wrapped = new List<int>();
        foreach (var day in Enumerable.Range(0, days.Length).OrderByDescending(day => sharing.Loads[day]))
        {
            var idle = latest - sharing.Loads[day];
            if (idle >= 0 && idle <= spare)
            {
                spare -= idle;
                AddDay(days[day]);
            }
            else
            {
                wrapped.AddRange(days[day]);
            }
        }

        Wrap(wrapped, people, horizon, (people - person + 1) * horizon);
    }

    private void Wrap(List<int> tasks, int people, double horizon, double capacity)
    {
        var spare = capacity - tasks.Sum(task => actions[task].Duration);
        while (tasks.Count > 0)
        {
            // Any task that still fits goes first; looking only so far ahead keeps a long list quick.
            var room = (horizon * (1 + Precision.Rounding)) - clock;
            var first = Math.Max(0, tasks.Count - 200);
            var fitting =
                person == people ? tasks.Count - 1 : tasks.FindIndex(first, task => actions[task].Duration <= room);
            var task = actions[tasks[fitting >= 0 ? fitting : tasks.Count - 1]];
            tasks.RemoveAt(fitting >= 0 ? fitting : tasks.Count - 1);
            var done = 0.0;
            if (fitting < 0)
            {
                var idle = Math.Max(0, horizon - clock);
                if (idle > Math.Max(spare, Precision.Rounding * horizon))
                {
                    Add(task.Component, idle);
                    done = idle;
                }

                spare -= idle - done;
                person++;
                clock = 0;
            }

            Add(task.Component, task.Duration - done);
        }
    }

    private void AddDay(List<int> tasks)
    {
        tasks.ForEach(task => Add(actions[task].Component, actions[task].Duration));
        person += Math.Min(1, tasks.Count);
        clock = 0;
    }

    private void Add(string component, double duration)
    {
        stints.Add(new(component, person, clock, clock + duration));
        clock += duration;
    }
}
