using SelMaint.Domain.Work;

namespace SelMaint.Domain.Tests.InMemory;

internal sealed class WorkRecords : IWorkRecords
{
    private readonly Dictionary<string, KnownPlan> plans = [];
    private readonly Dictionary<string, KnownAlert> alerts = [];
    private readonly Dictionary<(string, DateTimeOffset, string), (long Version, KnownWork Known)> maintenance = [];
    private readonly List<TriggeredCompletion> reports = [];
    private readonly List<TriggeredCompletion> matches = [];

    public IEnumerable<Completion> Completions =>
        reports.Concat(matches).Select(each => each.Completion).OrderBy(each => each.Time);

    public RetirementChanged? Retirement { get; set; }

    public Task<bool> IsRetiredAsync() => Task.FromResult(Retirement?.RetiredAt is not null);

    public bool Knows(Plan plan) => plans.ContainsKey(plan.Id);

    public void Record(KnownPlan known) => plans[known.Plan.Id] = known;

    public void Record(KnownAlert known)
    {
        if (!(alerts.GetValueOrDefault(known.Alert.Id)?.Alert.Revision > known.Alert.Revision))
        {
            alerts[known.Alert.Id] = known;
        }
    }

    public void Record(KnownWork known, long assetVersion)
    {
        var key = (known.Work.Component, known.Work.Time, known.Work.Action);
        if (maintenance.GetValueOrDefault(key).Version < assetVersion)
        {
            maintenance[key] = (assetVersion, known);
        }
    }

    public Task<IReadOnlyList<RevisionHeader>> BreakBeforeAsync(DateTimeOffset time) =>
        RevisionsAt(Ends().Where(end => end < time).Max());

    public Task<IReadOnlyList<RevisionHeader>> BreakAfterAsync(DateTimeOffset time) =>
        RevisionsAt(Ends().Where(end => end > time).Min());

    public Task<KnownPlan> PlanAsync(string id) => Task.FromResult(plans[id]);

    public Task<IReadOnlyList<KnownAlert>> OpenAlertsAsync() =>
        Found(alerts.Values.Where(known => known.Alert.Status == AlertStatus.Open));

    public Task<IReadOnlyList<KnownWork>> MaintenanceAsync(DateTimeOffset after, DateTimeOffset until) =>
        Found(
            maintenance
                .Values.Select(row => row.Known)
                .Where(known => known.Work.Time > after && known.Work.Time <= until)
                .OrderBy(known => known.Work.Time)
        );

    public Task<bool> HasMaintenanceAfterAsync(DateTimeOffset time) =>
        Task.FromResult(maintenance.Values.Any(row => row.Known.Work.Time > time));

    public Task<IReadOnlyList<TriggeredCompletion>> ReportsAsync(DateTimeOffset after) =>
        Found(reports.Where(each => each.Completion.Time > after).OrderBy(each => each.Completion.Time));

    public Task AddReportAsync(TriggeredCompletion report)
    {
        matches.RemoveAll(match => HaveSameKey(match, report));
        reports.Add(report);
        return Task.CompletedTask;
    }

    public Task RemoveReportAsync(TriggeredCompletion report) => Task.FromResult(reports.Remove(report));

    public Task ReplaceMatchesAsync(
        DateTimeOffset after,
        DateTimeOffset until,
        IReadOnlyList<TriggeredCompletion> matches
    )
    {
        this.matches.RemoveAll(each => each.Completion.Time > after && each.Completion.Time <= until);
        this.matches.AddRange(matches.Where(match => !reports.Exists(report => HaveSameKey(match, report))));
        return Task.CompletedTask;
    }

    private static bool HaveSameKey(TriggeredCompletion one, TriggeredCompletion other) =>
        (one.Trigger, one.Completion.Component) == (other.Trigger, other.Completion.Component);

    private static Task<IReadOnlyList<T>> Found<T>(IEnumerable<T> rows) => Task.FromResult<IReadOnlyList<T>>([.. rows]);

    private IEnumerable<DateTimeOffset?> Ends() =>
        plans.Values.Select(known => (DateTimeOffset?)known.Plan.MissionEndedAt);

    private Task<IReadOnlyList<RevisionHeader>> RevisionsAt(DateTimeOffset? endedAt) =>
        Found(
            plans
                .Values.Where(known => known.Plan.MissionEndedAt == endedAt)
                .OrderBy(known => known.Plan.Revision)
                .Select(known => new RevisionHeader(known.Plan.Id, known.Plan.MissionEndedAt, known.State))
        );
}
