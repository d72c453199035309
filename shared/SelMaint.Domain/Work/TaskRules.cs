using SelMaint.Contracts.Api;

namespace SelMaint.Domain.Work;

/// <param name="Tasks">The tasks that were given, in their order. One that has not changed is the same object.</param>
/// <param name="NewJobs">What still needs a task.</param>
/// <param name="Ready">The requests that count.</param>
/// <param name="Waiting">Those that may yet turn out to be history.</param>
public sealed record TaskRevision(
    List<WorkTask> Tasks,
    List<RequestedJob> NewJobs,
    List<WorkRequest> Ready,
    List<WorkRequest> Waiting
);

/// <summary>How the tasks of one asset in one work-order system follow the work that is asked for.</summary>
public static class TaskRules
{
    /// <summary>Marks the tasks that are no longer wanted or have moved, and finds the jobs that are new.</summary>
    /// <param name="tasks">Those that are live, and all others with the triggers of those or of the requests.</param>
    public static async Task<TaskRevision> ReviseAsync(
        List<WorkRequest> requests,
        List<WorkTask> tasks,
        CompletionLedger completions,
        DateTimeOffset now
    )
    {
        var waiting = requests.FindAll(request =>
            request.NotBefore > now && !tasks.Exists(task => task.Trigger.Id == request.Trigger.Id)
        );
        var ready = requests.Except(waiting).ToList();
        waiting.RemoveAll(request => request is { Jobs.Count: 0, Notice: null });

        var asked = new Dictionary<JobKey, RequestedJob>();
        var done = new HashSet<JobKey>();
        foreach (var request in ready.Where(request => request.Jobs.Count > 0))
        {
            var soFar = await completions.WorkSinceAsync(request.Trigger);
            foreach (var requested in request.Jobs)
            {
                var key = JobKey.Of(requested.Trigger, requested.Job);
                asked[key] = requested;
                if (soFar.Covers(requested.Job))
                {
                    done.Add(key);
                }
            }
        }

        var revised = tasks.ConvertAll(Revise);
        List<RequestedJob> newJobs = [.. asked.Where(each => !done.Contains(each.Key)).Select(each => each.Value)];
        return new TaskRevision(revised, newJobs, ready, waiting);

        WorkTask Revise(WorkTask task)
        {
            if (!task.IsWanted)
            {
                return task;
            }

            // A task that the crew has closed goes on standing for its job, so that retracting its fact, to correct
            // it, does not order the job again.
            var key = JobKey.Of(task.Trigger, task.Job);
            if (!asked.Remove(key, out var requested) || (done.Contains(key) && task.Status != WorkStatus.Done))
            {
                return task with { IsWanted = false };
            }

            var canChange = task.Status is WorkStatus.Unsent or WorkStatus.Open;
            var isSame = task.Subject == requested.Subject && task.Job == requested.Job;
            return canChange && !isSame
                ? task with
                {
                    Subject = requested.Subject,
                    Job = requested.Job,
                    IsStale = task.IsStale || task.Job != requested.Job,
                }
                : task;
        }
    }

    /// <summary>Why an unsent task must not be created after all, given what has just been seen; or null.</summary>
    /// <param name="started">The asset's tasks that are under way.</param>
    /// <param name="soFar">Since the task's trigger.</param>
    public static string? ObstacleTo(WorkTask unsent, IEnumerable<WorkTask> started, WorkSoFar soFar)
    {
        if (!unsent.IsWanted)
        {
            return "It was no longer wanted when its turn came.";
        }

        var component = unsent.Job.Component;
        var isUnderWay = started.Any(task => task.Job.Component == component);
        return isUnderWay || soFar.Covers(unsent.Job) ? "Other work on this component had already started." : null;
    }

    private readonly record struct JobKey(string Trigger, string Component, string Action)
    {
        public static JobKey Of(WorkTrigger trigger, Job job) => new(trigger.Id, job.Component, job.Action);
    }
}
