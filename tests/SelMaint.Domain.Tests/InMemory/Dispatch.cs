using SelMaint.Domain.Work;

namespace SelMaint.Domain.Tests.InMemory;

/// <summary>The dispatch service with one work-order system, which does at once what it is told.</summary>
internal sealed class Dispatch(Action<object> publish, Func<DateTimeOffset> now)
{
    public WorkRecords Records { get; } = new();

    public OrderPolicy Policy { get; set; } = new(DateTimeOffset.MinValue, true, false, TimeSpan.Zero);

    public List<WorkTask> Tasks { get; private set; } = [];

    /// <summary>Such as <c>replace a</c>.</summary>
    public IEnumerable<string> OpenWork =>
        Tasks.Where(task => task.Status == WorkStatus.Open).Select(task => $"{task.Job.Action} {task.Job.Component}");

    private CompletionLedger Ledger => new(Records, AssetId);

    public async Task HandleAsync(PlanEvent news)
    {
        Records.Record(new KnownPlan(news.Plan, PlanStates.Of(news.Type), now(), news.Components));
        await Ledger.PlanChangedAsync(news.Plan.MissionEndedAt);
        await ReconcileAsync();
    }

    public Task HandleAsync(Alert alert, IReadOnlyList<string>? actions)
    {
        Records.Record(new KnownAlert(alert, now(), actions));
        return ReconcileAsync();
    }

    public async Task HandleAsync(MaintenanceChanged changed)
    {
        foreach (var work in changed.Work)
        {
            Records.Record(new KnownWork(work, now()), changed.AssetVersion);
        }

        await Ledger.MaintenanceChangedAsync(changed.Work);
        await ReconcileAsync();
    }

    public Task HandleAsync(RetirementChanged changed)
    {
        Records.Retirement = Records.Retirement?.AssetVersion > changed.AssetVersion ? Records.Retirement : changed;
        return ReconcileAsync();
    }

    /// <param name="action">Null for "as planned".</param>
    public Task<Completion> ReportAsync(Plan plan, double hour, string pump, string? action = null)
    {
        var done = action ?? plan.Actions.Single(planned => planned.Component == pump).Action;
        var report = new Completion(AssetId, pump, done, At(hour), plan.Id, "crew", now());
        return ReportAsync(WorkTrigger.BreakOf(plan), report, namesAction: action is not null);
    }

    /// <summary>The crew closes the component's open task as it stands.</summary>
    public Task<Completion> CloseTaskAsync(double hour, string pump)
    {
        var index = Tasks.FindIndex(task => task.Status == WorkStatus.Open && task.Job.Component == pump);
        var task = Tasks[index] with { Status = WorkStatus.Done };
        Tasks[index] = task;
        var report = new Completion(AssetId, pump, task.Job.Action, At(hour), task.Subject, "system", now());
        return ReportAsync(task.Trigger, report, namesAction: true);
    }

    public async Task ReconcileAsync()
    {
        var requests = await WorkRequest.AllAsync(Records, Policy);
        var revision = await TaskRules.ReviseAsync(requests, Tasks, Ledger, now());
        Tasks = revision.Tasks.ConvertAll(task =>
            task is { Status: WorkStatus.Open, IsWanted: false } ? task with { Status = WorkStatus.Cancelled } : task
        );
        foreach (var (trigger, subject, job, choices) in revision.NewJobs)
        {
            var task = new WorkTask("system", $"{Tasks.Count}", "", trigger, subject, job, choices, now());
            Tasks.Add(task with { Status = WorkStatus.Open });
        }
    }

    private async Task<Completion> ReportAsync(WorkTrigger trigger, Completion report, bool namesAction)
    {
        var outcome = await Ledger.ReportAsync(trigger, report, namesAction);
        if (outcome.Facts is not null)
        {
            publish(outcome.Facts);
        }

        await ReconcileAsync();
        return outcome.Counted;
    }
}
