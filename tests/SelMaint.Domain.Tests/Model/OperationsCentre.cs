namespace SelMaint.Domain.Tests.Model;

/// <summary>
/// Simulated people and feeds that act on a fleet at random while its messages overtake each other. They keep their own
/// record of what was decided and done, which shares nothing with the rules.
/// </summary>
internal sealed class OperationsCentre(Fleet fleet, Random random)
{
    private const int HoursPerMission = 100;

    // Of each mission's hours, these are spent running, and the rest in the break.
    private const int RunningHours = 80;

    private static readonly string[] Actions = ["repair", "replace", "service", "overhaul"];

    private readonly List<Fact> retractable = [];
    private readonly List<Fact> missionEnds = [];
    private readonly Dictionary<string, HashSet<string>> refused = [];
    private readonly HashSet<string> releasedByPerson = [];
    private readonly HashSet<(int Mission, string Pump)> reported = [];
    private int eventsChecked;

    /// <summary>What the crew really did, by mission and pump.</summary>
    public SortedDictionary<(int Mission, string Pump), string> Done { get; } = [];

    public Dictionary<string, int> Counts { get; } = [];

    public Task ActAsync() =>
        random.Next(missionEnds.Count == 0 ? 1 : 22) switch
        {
            0 or 1 => Count("mission", RunMission),
            2 or 3 or 4 => Count("late fact", SendLateFact),
            5 or 6 => Count("retraction", Retract),
            7 => RedesignAsync(),
            8 or 9 => Decide(ApprovalStatus.Approved),
            10 or 11 => Decide(ApprovalStatus.Rejected),
            12 => Replan(),
            13 or 14 or 15 or 16 => ReportWorkAsync(),
            17 => CorrectWorkAsync(),
            18 => CorrectMissionEndAsync(),
            19 => fleet.RestartAsync(),
            _ => fleet.SettleAsync(random),
        };

    /// <summary>Holds every plan that has gone out since the last call against what people had decided.</summary>
    public void CheckWhatWentOut()
    {
        foreach (var plan in fleet.Published.Skip(eventsChecked).OfType<PlanPublished>().Select(news => news.Plan))
        {
            if (releasedByPerson.Contains(plan.Id))
            {
                RefusedFor(plan).ExceptWith(Jobs(plan));
                continue;
            }

            var needsApproval = fleet.Planner.ProblemOf(plan).RequireApproval && plan.Actions.Count > 0;
            Assert.False(needsApproval, $"{WorkOf(plan)} went out without approval.");
            Assert.False(RefusedFor(plan).Overlaps(Jobs(plan)), $"{WorkOf(plan)} went out though it was rejected.");
        }

        eventsChecked = fleet.Published.Count;
    }

    /// <summary>
    /// With no message on its way, crews have the last plan that went out, less what is done or stopped.
    /// </summary>
    public void CheckOpenTasks()
    {
        var latest = fleet.Planner.Current.MissionEndedAt;
        var word = fleet
            .Published.OfType<PlanEvent>()
            .LastOrDefault(news => news.Plan.MissionEndedAt == latest && news is not PlanProposed);
        var mission = missionEnds.Count - 1;
        var expected = new List<string>();
        foreach (var (pump, action, _, _) in (word as PlanPublished)?.Plan.Actions ?? [])
        {
            // A fact of lesser work leaves the job open. A report of it may have closed it, unless the fact was first.
            var job = $"{action} {pump}";
            var done = Done.GetValueOrDefault((mission, pump));
            var isCovered = done == action || done == "replace";
            var isReportedAway = reported.Contains((mission, pump)) && !fleet.Dispatch.OpenWork.Contains(job);
            if (!isCovered && !isReportedAway)
            {
                expected.Add(job);
            }
        }

        Assert.Equal(expected.Order(), fleet.Dispatch.OpenWork.Order());
    }

    private static IEnumerable<string> Jobs(Plan plan) =>
        plan.Actions.Select(action => $"{action.Action} {action.Component}");

    private HashSet<string> RefusedFor(Plan plan)
    {
        refused.TryAdd(plan.Mission, []);
        return refused[plan.Mission];
    }

    private Task Count(string step, Action act)
    {
        act();
        Counts[step] = Counts.GetValueOrDefault(step) + 1;
        return Task.CompletedTask;
    }

    private T AnyOf<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    // Mostly the latest, where the decisions matter most.
    private int AnyMission() => random.Next(3) == 0 ? random.Next(missionEnds.Count) : missionEnds.Count - 1;

    private Plan? PlanOf(int mission) =>
        fleet.Planner.All.LastOrDefault(plan =>
            plan.MissionEndedAt == missionEnds[mission].Time && plan.Standing == PlanStanding.Current
        );

    private void RunMission()
    {
        var start = missionEnds.Count * HoursPerMission;
        var end = MissionEnds(start + RunningHours, $"m{missionEnds.Count}");
        missionEnds.Add(end);
        fleet.Post(Meter(start + 40, 3 * (start + 40)), Meter(start + 79, 3 * (start + 79)));
        fleet.Post(end);
    }

    private void SendLateFact()
    {
        var hour = (AnyMission() * HoursPerMission) + random.Next(1, RunningHours);
        var fact = random.Next(3) switch
        {
            0 => Vibration(hour, AnyOf(Pumps), random.Next(1, 6)),
            1 => Meter(hour, 3 * hour),
            _ => Failure(hour, AnyOf(Pumps)),
        };
        retractable.Add(fact);
        fleet.Post(fact);
    }

    private void Retract()
    {
        if (retractable.Count > 0)
        {
            var index = random.Next(2) == 0 ? retractable.Count - 1 : random.Next(retractable.Count);
            fleet.Post(Retraction(retractable[index]));
            retractable.RemoveAt(index);
        }
    }

    private Task RedesignAsync()
    {
        var changes = new
        {
            RequireApproval = random.Next(3) == 0,
            MinReliability = AnyOf([0.9, 0.95, 0.98]),
            Budget = AnyOf([130, 220, 2_000]),
        };
        var policy = new { Policy = new { Threshold = AnyOf([0.8, 0.9]), Enforce = random.Next(2) == 0 } };
        return fleet.RedesignAsync(PumpDesign(Json(changes), Json(policy)));
    }

    private Task Decide(ApprovalStatus status)
    {
        if (PlanOf(AnyMission()) is not { CanBeFollowed: true } plan)
        {
            return Task.CompletedTask;
        }

        if (status == ApprovalStatus.Approved)
        {
            releasedByPerson.Add(plan.Id);
        }
        else
        {
            releasedByPerson.Remove(plan.Id);
            RefusedFor(plan).UnionWith(Jobs(plan));
        }

        return Count($"{status}", () => fleet.Planner.Decide(plan, status));
    }

    private Task Replan()
    {
        if (PlanOf(AnyMission()) is not { } plan)
        {
            return Task.CompletedTask;
        }

        var limits = new NextMission { Budget = AnyOf([100, 2_000]) };
        var next = fleet.Planner.Replan(plan, limits, random.Next(2) == 0 ? $"overhaul {AnyOf(Pumps)}" : null);
        if (!fleet.Planner.ProblemOf(next).RequireApproval)
        {
            releasedByPerson.Add(next.Id);
        }

        return Count("re-plan", () => { });
    }

    /// <summary>Does a piece of work, or tells again of one that was done, in one of the ways that there are.</summary>
    private async Task ReportWorkAsync()
    {
        var mission = AnyMission();
        var pump = AnyOf(Pumps);
        var plan = PlanOf(mission);
        var planned = plan?.Actions.FirstOrDefault(action => action.Component == pump)?.Action;
        Done.TryAdd((mission, pump), planned ?? AnyOf(Actions));
        await TellAsync(mission, pump);
    }

    private async Task TellAsync(int mission, string pump)
    {
        var action = Done[(mission, pump)];

        // Each action has its hour, so that work which takes the place of retracted work is another fact.
        var hour = (mission * HoursPerMission) + RunningHours + 5 + Array.IndexOf(Actions, action);
        if (random.Next(2) == 0 && PlanOf(mission) is { } plan && fleet.Dispatch.Records.Knows(plan))
        {
            reported.Add((mission, pump));
            var counted = await fleet.Dispatch.ReportAsync(plan, hour + random.Next(-3, 4), pump, action);
            await Count("report", () => Assert.Equal(action, counted.Action));
        }
        else
        {
            await Count("direct work", () => fleet.Post(Maintenance(hour, pump, action)));
        }
    }

    /// <summary>
    /// Retracts every fact about a piece of work, and reports the next action as what was really done.
    /// </summary>
    private async Task CorrectWorkAsync()
    {
        var correctable = Done.Where(each => each.Value != Actions[^1]).ToList();
        if (correctable is [])
        {
            return;
        }

        await fleet.SettleAsync(random);
        var ((mission, pump), action) = AnyOf(correctable);
        var wrong = fleet
            .Store.Facts.Where(recorded => recorded.Fact is MaintenanceDone work && work.Component == pump)
            .Where(recorded => (int)(recorded.Fact.Time - At(0)).TotalHours / HoursPerMission == mission)
            .Select(recorded => Retraction(recorded.ToContract(AssetId)));
        await Count("corrected work", () => fleet.Post(wrong));
        await fleet.SettleAsync(random);
        reported.Remove((mission, pump));
        Done[(mission, pump)] = Actions[Array.IndexOf(Actions, action) + 1];
        await TellAsync(mission, pump);
    }

    private async Task CorrectMissionEndAsync()
    {
        await fleet.SettleAsync(random);
        var mission = AnyMission();
        var wrong = missionEnds[mission];
        missionEnds[mission] = wrong with { Time = wrong.Time.AddSeconds(1) };
        await Count("corrected end", () => fleet.Post(Retraction(wrong), missionEnds[mission]));
    }
}
