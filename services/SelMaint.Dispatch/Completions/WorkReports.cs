using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Work;
using SelMaint.Tables.Values;

namespace SelMaint.Dispatch.Completions;

internal static class WorkReports
{
    // The same allowance as for any other fact.
    private static readonly TimeSpan MaxTimeAhead = TimeSpan.FromDays(1);

    public static WorkReport Read(JsonInput input, KnownPlan known, DateTimeOffset now)
    {
        input.WithFields("actions", "time", "meter");
        var components = known.Components.ToDictionary(component => component.Id);
        var planned = known.Plan.Actions.ToDictionary(action => action.Component, action => action.Action);
        var seen = new HashSet<string>();
        return new WorkReport(
            input.Optional("actions")?.Items().Select(ReadAction).ToList(),
            ReadTime(input),
            input.Optional("meter")?.Number(NumberRange.NotNegative)
        );

        ReportedAction ReadAction(JsonInput item)
        {
            var place = item.WithFields("component", "action", "time").Required("component");
            var component = components.GetValueOrDefault(place.Id())
                ?? throw place.Error(Names.Unknown("component", place.Id(), components.Keys));
            var action = item.Optional("action")?.Id();
            if (action is null && !planned.ContainsKey(component.Id))
            {
                throw new InputException(
                    $"{item.Path}.action",
                    $"is required, because the plan has no work for {Names.Quote(component.Id)}"
                );
            }

            if (!seen.Add(component.Id))
            {
                throw place.Error($"{Names.Quote(component.Id)} stands twice");
            }

            return action is null || component.Actions.Contains(action)
                ? new ReportedAction(component.Id, action, ReadTime(item))
                : throw item.Required("action").Error(Names.Unknown("action", action, component.Actions));
        }

        DateTimeOffset? ReadTime(JsonInput parent)
        {
            if (parent.Optional("time") is not { } field)
            {
                return null;
            }

            var time = field.Time();
            var ended = known.Plan.MissionEndedAt;
            var fault =
                time < ended ? $"is before the mission ended, at {ended.UtcDateTime:s}Z; check its zone"
                : time - now > MaxTimeAhead
                    ? "is more than a day in the future; check the date and the clock that gave it"
                : null;
            return fault is null ? time : throw field.Error($"{Names.Quote(field.Text().Trim())} {fault}");
        }
    }

    /// <summary>Each piece of work, and whether the report names its action or leaves that to the plan.</summary>
    public static IEnumerable<(Completion Work, bool NamesAction)> Completions(
        this WorkReport report,
        KnownPlan known,
        string caller,
        DateTimeOffset now
    )
    {
        var plan = known.Plan;
        var planned = plan.Actions.ToDictionary(action => action.Component, action => action.Action);
        foreach (var done in report.Actions ?? plan.Actions.Select(action => new ReportedAction(action.Component)))
        {
            var action = done.Action ?? planned[done.Component];
            var time = done.Time ?? report.Time ?? now;
            var work = new Completion(plan.Asset, done.Component, action, time, plan.Id, caller, now)
            {
                PlannedAction = planned.GetValueOrDefault(done.Component),
                Meter = report.Meter,
            };
            yield return (work, done.Action is not null);
        }
    }
}
