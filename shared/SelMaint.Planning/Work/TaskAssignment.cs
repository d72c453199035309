using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Shares whole tasks among people so that their loads pass a test which a more even sharing always passes too.
/// </summary>
/// <remarks>
/// <para>
/// Method: longest-first and then swaps settle most cases. A few tasks are tried in every way, cutting off where even
/// perfectly spread remaining work would fail.
/// </para>
/// <para>
/// Limits: this is number partitioning, which is NP-hard. With many tasks or after many trials it gives up, and says
/// that it has not settled the question.
/// </para>
/// </remarks>
internal sealed class TaskAssignment
{
    // Every plan that the search proposes may come here, so trying all ways is kept short. With more tasks the trials
    // would seldom end, and swaps have more to choose from.
    private const int MaxTasksToTryAll = 30;
    private const int MaxTrials = 20_000;

    private readonly double[] durations;
    private readonly int[] longestFirst;
    private readonly double[] loads;
    private readonly SolveEffort effort;
    private int trials;

    public TaskAssignment(double[] durations, int people, SolveEffort effort)
    {
        this.durations = durations;
        this.effort = effort;
        loads = new double[people];
        Persons = new int[durations.Length];
        longestFirst = [.. Enumerable.Range(0, durations.Length)];
        Array.Sort(Array.ConvertAll(durations, duration => -duration), longestFirst);
        var idlest = new PriorityQueue<int, double>(
            Enumerable.Range(0, people).Select(person => (person, person - (double)people))
        );
        foreach (var task in longestFirst)
        {
            var person = idlest.Peek();
            Persons[task] = person;
            loads[person] += durations[task];
            idlest.DequeueEnqueue(person, loads[person]);
        }

        effort.Spend(10L * durations.Length);
    }

    /// <summary>Who does each task, counted from 0.</summary>
    public int[] Persons { get; }

    public IReadOnlyList<double> Loads => loads;

    /// <param name="settled">Whether a null result proves that there is no such sharing.</param>
    public static int[]? Find(
        double[] durations,
        int people,
        Func<double[], bool> passes,
        SolveEffort effort,
        out bool settled
    )
    {
        var assignment = new TaskAssignment(durations, people, effort);
        settled = true;
        if (passes(assignment.loads))
        {
            return assignment.Persons;
        }

        assignment.Even(enough: 0);
        return passes(assignment.loads) ? assignment.Persons : assignment.TryAll(passes, out settled);
    }

    /// <summary>
    /// Swaps tasks between the busiest person and others, until nobody has more than <paramref name="enough"/> or no
    /// swap helps.
    /// </summary>
    public void Even(double enough)
    {
        var tasks = Array.ConvertAll(loads, _ => new List<int>());
        Array.ForEach(longestFirst, task => tasks[Persons[task]].Add(task));
        var allowance = 20_000L + (50L * durations.Length);
        while (allowance > 0)
        {
            var busiest = Array.IndexOf(loads, loads.Max());
            var gain = 1e-12 * loads[busiest];
            var best = (Other: -1, Give: -1, Take: -1);
            for (var other = 0; other < loads.Length && allowance > 0 && loads[busiest] > enough; other++)
            {
                var difference = loads[busiest] - loads[other];
                var theirs = tasks[other];
                allowance -= 1 + (difference > 2 * gain ? tasks[busiest].Count + theirs.Count : 0);
                var next = 0;
                for (var index = 0; index < tasks[busiest].Count && difference > 2 * gain; index++)
                {
                    // Both lists fall, and the ideal task to take back is shorter by half the difference.
                    var give = tasks[busiest][index];
                    while (next < theirs.Count && durations[theirs[next]] > durations[give] - (difference / 2))
                    {
                        next++;
                    }

                    for (var near = Math.Max(0, next - 1); near <= next; near++)
                    {
                        var moved = durations[give] - (near < theirs.Count ? durations[theirs[near]] : 0);
                        if (Math.Min(moved, difference - moved) > gain)
                        {
                            gain = Math.Min(moved, difference - moved);
                            best = (other, give, near < theirs.Count ? theirs[near] : -1);
                        }
                    }
                }
            }

            if (best.Other < 0)
            {
                break;
            }

            Move(best.Give, best.Other, tasks);
            Move(best.Take, busiest, tasks);
            effort.Spend(durations.Length);
        }
    }

    /// <summary>A sharing that passes, found by trying all, or null. <see cref="Persons"/> stays as it is.</summary>
    public int[]? TryAll(Func<double[], bool> passes, out bool settled)
    {
        var persons = new int[durations.Length];
        trials = durations.Length <= MaxTasksToTryAll ? MaxTrials : 0;
        var found = Place(0, durations.Sum(), new double[loads.Length], persons, passes);
        settled = found || trials > 0;
        return found ? persons : null;
    }

    // The loads if the remaining work could be split at will among the least loaded.
    private static double[] Levelled(double[] loads, double remaining)
    {
        var levelled = (double[])loads.Clone();
        Array.Sort(levelled);
        var raised = 1;
        var volume = levelled[0] + remaining;
        for (; raised < levelled.Length && volume > raised * levelled[raised]; raised++)
        {
            volume += levelled[raised];
        }

        Array.Fill(levelled, volume / raised, 0, raised);
        return levelled;
    }

    private bool Place(int placed, double remaining, double[] trial, int[] persons, Func<double[], bool> passes)
    {
        effort.Spend(10);
        trials--;
        if (trials < 0 || !passes(Levelled(trial, placed < durations.Length ? Math.Max(0, remaining) : 0)))
        {
            return false;
        }

        for (var person = 0; person < trial.Length && placed < durations.Length; person++)
        {
            var task = longestFirst[placed];
            var before = trial[person];
            if (Array.IndexOf(trial, before) == person)
            {
                persons[task] = person;
                trial[person] = before + durations[task];
                if (Place(placed + 1, remaining - durations[task], trial, persons, passes))
                {
                    return true;
                }

                trial[person] = before;
            }
        }

        return placed == durations.Length;
    }

    private void Move(int task, int to, List<int>[] tasks)
    {
        if (task >= 0)
        {
            var place = tasks[to].FindIndex(other => durations[other] < durations[task]);
            tasks[Persons[task]].Remove(task);
            tasks[to].Insert(place < 0 ? tasks[to].Count : place, task);
            loads[Persons[task]] -= durations[task];
            loads[to] += durations[task];
            Persons[task] = to;
        }
    }
}
