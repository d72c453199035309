using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Lays a plan's tasks out by person. Tasks stay whole if a sharing is found that ends in time. Otherwise the people
/// whose time is nearly full keep them, and the rest is wrapped around (McNaughton's rule), which hands over at most
/// one task a person.
/// </summary>
internal sealed class ScheduleBuilder(IReadOnlyList<PlannedAction> actions)
{
    // Looking only so far for a task that still fits keeps a long list quick, at the risk of one more handover.
    private const int TasksLookedAhead = 200;

    private readonly List<ScheduledTask> entries = new(actions.Count);
    private int person = 1;
    private double clock;

    public static IReadOnlyList<ScheduledTask> For(
        IReadOnlyList<PlannedAction> actions,
        Staffing staffing,
        bool simultaneous,
        SolveEffort effort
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

        var table = new ScheduleBuilder(actions);
        double[] durations = [.. actions.Select(action => action.Duration)];
        var people = Math.Min(staffing.People, actions.Count);
        if (staffing.Persons is not null || people == 1)
        {
            Array.ForEach(TasksByPerson(staffing.Persons ?? new int[actions.Count]), table.AddPerson);
        }
        else
        {
            table.Share(durations, people, staffing.Horizon, effort);
        }

        return table.entries;
    }

    private static List<int>[] TasksByPerson(int[] persons)
    {
        var tasksByPerson = Array.ConvertAll(new int[persons.Max() + 1], _ => new List<int>());
        for (var task = 0; task < persons.Length; task++)
        {
            tasksByPerson[persons[task]].Add(task);
        }

        return tasksByPerson;
    }

    private void Share(double[] durations, int people, double horizon, SolveEffort effort)
    {
        var latest = horizon * (1 + Precision.Rounding);
        var assignment = new TaskAssignment(durations, people, effort);
        assignment.Even(enough: latest);
        var persons =
            assignment.Loads.Max() <= latest
                ? assignment.Persons
                : assignment.TryAll(loads => loads.Max() <= latest, out _);
        if (persons is not null)
        {
            Array.ForEach(TasksByPerson(persons), AddPerson);
            return;
        }

        var tasksByPerson = TasksByPerson(assignment.Persons);
        var spare = (people * latest) - durations.Sum();
        var wrapped = new List<int>();
        foreach (
            var worker in Enumerable
                .Range(0, tasksByPerson.Length)
                .OrderByDescending(worker => assignment.Loads[worker])
        )
        {
            var idle = latest - assignment.Loads[worker];
            if (idle >= 0 && idle <= spare)
            {
                spare -= idle;
                AddPerson(tasksByPerson[worker]);
            }
            else
            {
                wrapped.AddRange(tasksByPerson[worker]);
            }
        }

        Wrap(wrapped, people, horizon, (people - person + 1) * horizon);
    }

    private void Wrap(List<int> tasks, int people, double horizon, double capacity)
    {
        var spare = capacity - tasks.Sum(task => actions[task].Duration);
        while (tasks.Count > 0)
        {
            // Any task that still fits goes first.
            var room = (horizon * (1 + Precision.Rounding)) - clock;
            var first = Math.Max(0, tasks.Count - TasksLookedAhead);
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

    private void AddPerson(List<int> tasks)
    {
        tasks.ForEach(task => Add(actions[task].Component, actions[task].Duration));
        person += Math.Min(1, tasks.Count);
        clock = 0;
    }

    private void Add(string component, double duration)
    {
        entries.Add(new(component, person, clock, clock + duration));
        clock += duration;
    }
}
