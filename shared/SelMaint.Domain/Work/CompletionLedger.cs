using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Work;

/// <param name="Counted">The work that counts: the report, or what was recorded before it.</param>
/// <param name="Facts">What to send to the fleet. Null if the work had been recorded.</param>
public sealed record ReportOutcome(Completion Counted, FactsReceived? Facts);

/// <summary>
/// Makes one asset's work count once. The fleet's maintenance facts are the truth about what was done. A report becomes
/// such a fact unless the work is already there, a fact sent directly is matched to its plan, and a retraction undoes
/// either.
/// </summary>
public sealed class CompletionLedger(IWorkRecords records, string asset)
{
    // At one instant maintenance applies before a mission's end, where it would change the very plan that it answers.
    private static readonly TimeSpan JustAfter = TimeSpan.FromSeconds(1);

    /// <summary>
    /// The work since the trigger arose, for whatever reason: an alert, or the same break before its time was
    /// corrected.
    /// </summary>
    public async Task<WorkSoFar> WorkSinceAsync(WorkTrigger trigger)
    {
        var reports = await records.ReportsAsync(trigger.Since);
        var facts = await records.MaintenanceAsync(trigger.Since, DateTimeOffset.MaxValue);
        return new WorkSoFar(
            [.. reports.Select(report => report.Completion.Component)],
            facts.Where(Counts).Select(known => known.Work).ToLookup(work => work.Component)
        );
    }

    /// <param name="namesAction">
    /// False if the report only says "as planned". A renewal of the component then contradicts it, rather than being
    /// added to.
    /// </param>
    /// <exception cref="ConflictException">The very fact that it would become has been retracted.</exception>
    public async Task<ReportOutcome> ReportAsync(WorkTrigger trigger, Completion report, bool namesAction)
    {
        var reports = await records.ReportsAsync(trigger.Since);
        var earlier = reports.FirstOrDefault(each =>
            each.Trigger == trigger.Id && each.Completion.Component == report.Component
        );
        if (earlier is not null)
        {
            return new ReportOutcome(earlier.Completion, null);
        }

        var done = report.Time > trigger.Since ? report : report with { Time = trigger.Since + JustAfter };
        var facts = (await records.MaintenanceAsync(trigger.Since, done.Time))
            .Where(known => known.Work.Component == done.Component)
            .ToList();
        var recorded = facts.Find(known => Counts(known) && known.Work.Action == done.Action)
            ?? facts.Find(known =>
                Counts(known) && ((!namesAction && known.Work.Renews) || known.Work.Time == done.Time)
            );
        if (recorded is not null)
        {
            return new ReportOutcome(CompletionOf(recorded, done.Subject, done.PlannedAction), null);
        }

        if (facts.Exists(known => known.Work.Status == RecordedWorkStatus.Retracted && IsFactOf(done, known.Work)))
        {
            throw new ConflictException(
                $"{Names.Quote(done.Action)} on {Names.Quote(done.Component)} at {done.Time.UtcDateTime:s}Z has been "
                    + "retracted, so nothing was recorded. If it was done after all, report it with another time."
            );
        }

        await records.AddReportAsync(new TriggeredCompletion(trigger.Id, done));
        Fact fact = new MaintenanceDone(done.Time, done.Component, done.Action, done.Meter).ToContract(asset);
        return new ReportOutcome(done, new FactsReceived(done.ReportedBy, [fact]) { ReportsWorkSince = trigger.Since });
    }

    /// <summary>Follows a change to the fleet's maintenance facts, once the records hold it.</summary>
    public async Task MaintenanceChangedAsync(IReadOnlyList<RecordedWork> changed)
    {
        // A newer message may have overtaken this one, so the records say what is retracted.
        var from = changed.Min(work => work.Time);
        var until = changed.Max(work => work.Time);
        var justBefore = from.AddTicks(from > DateTimeOffset.MinValue ? -1 : 0);
        var retracted = (await records.MaintenanceAsync(justBefore, until))
            .Select(known => known.Work)
            .Where(work => work.Status == RecordedWorkStatus.Retracted)
            .ToLookup(work => work.Time);
        foreach (var report in retracted.Count > 0 ? await records.ReportsAsync(justBefore) : [])
        {
            if (retracted[report.Completion.Time].Any(work => IsFactOf(report.Completion, work)))
            {
                await records.RemoveReportAsync(report);
            }
        }

        await MatchAsync(from, until);
    }

    /// <summary>Follows an event about the plan for the break that began at this time.</summary>
    public async Task PlanChangedAsync(DateTimeOffset missionEndedAt)
    {
        if (await records.HasMaintenanceAfterAsync(missionEndedAt))
        {
            await MatchAsync(missionEndedAt, missionEndedAt.AddTicks(1));
        }
    }

    private static bool Counts(KnownWork known) => known.Work.Status == RecordedWorkStatus.Counted;

    private static bool IsFactOf(Completion report, RecordedWork work) =>
        (report.Component, report.Time, report.Action, report.Meter)
        == (work.Component, work.Time, work.Action, work.Meter);

    /// <summary>Matches anew the work of every break in which these times, or any between them, may fall.</summary>
    private async Task MatchAsync(DateTimeOffset from, DateTimeOffset until)
    {
        var current = await records.StandingBeforeAsync(from);
        var start = current?.Start ?? DateTimeOffset.MinValue;
        while (start < until)
        {
            var next = await records.StandingAfterAsync(start);
            var end = next?.Start ?? DateTimeOffset.MaxValue;
            await records.ReplaceMatchesAsync(start, end, current is null ? [] : await MatchesAsync(current, end));
            current = next;
            start = end;
        }
    }

    /// <summary>For each planned action, the same or a renewal before the next mission's end.</summary>
    private async Task<List<TriggeredCompletion>> MatchesAsync(StandingBreak during, DateTimeOffset end)
    {
        var facts = (await records.MaintenanceAsync(during.Start, end))
            .Where(Counts)
            .ToLookup(known => known.Work.Component);
        if (facts.Count == 0)
        {
            return [];
        }

        var plan = (await records.PlanAsync((during.InForce ?? during.Revisions[^1]).Id)).Plan;
        var trigger = WorkTrigger.BreakOf(plan).Id;
        var matches = new List<TriggeredCompletion>();
        foreach (var planned in plan.Actions)
        {
            var done = facts[planned.Component];
            var work = done.FirstOrDefault(known => known.Work.Action == planned.Action)
                ?? done.FirstOrDefault(known => known.Work.Renews);
            if (work is not null)
            {
                matches.Add(new TriggeredCompletion(trigger, CompletionOf(work, plan.Id, planned.Action)));
            }
        }

        return matches;
    }

    private Completion CompletionOf(KnownWork known, string subject, string? plannedAction)
    {
        var work = known.Work;
        return new Completion(asset, work.Component, work.Action, work.Time, subject, work.SentBy, known.ReceivedAt)
        {
            PlannedAction = plannedAction,
            Meter = work.Meter,
        };
    }
}
