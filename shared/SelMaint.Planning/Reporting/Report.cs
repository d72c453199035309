using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Stages;
using SelMaint.Planning.Work;

namespace SelMaint.Planning.Reporting;

/// <summary>
/// Makes a result of the search's plan: drops what is not needed, says what each action is worth, and has it all
/// checked.
/// </summary>
internal sealed class Report
{
    private const int WeakStages = 5;
    private const int ComponentsNamed = 20;
    private const long StepsForExplaining = 200_000_000;

    private readonly BreakSolver solver;
    private readonly Problem problem;
    private readonly Outcome outcome;
    private readonly PlanCheck check;
    private readonly List<Job> jobs;
    private Assessment after;

    public Report(BreakSolver solver, Problem problem, Outcome outcome)
    {
        this.solver = solver;
        this.problem = problem;
        this.outcome = outcome;
        check = new PlanCheck(problem, solver.Roster, solver.Meter);
        var plan = outcome.Best!;
        Wears = [.. solver.Roster.AsTheyStand];
        jobs = new List<Job>(plan.Options.Length);
        for (var index = 0; index < plan.Options.Length; index++)
        {
            var option = solver.Layout.Options[plan.Options[index]];
            var (planned, wear) = check.Apply(option.Component, option.Action!.Id);
            Wears[option.Component] = wear;
            jobs.Add(new Job(option, planned, plan.Arrangement.Persons?[index] ?? 0));
        }

        after = jobs.Count == 0 ? solver.Before : new Assessment(solver.System, Wears, solver.Roster.AsTheyStand);
    }

    /// <summary>The components as the plan leaves them.</summary>
    public Wear[] Wears { get; }

    public bool AgreesWithSearch
    {
        get
        {
            var searched = Math.Min(outcome.Best!.Figures.Hazard, StageTable.MaxHazard);
            var assessed = Math.Min(after.Hazard, StageTable.MaxHazard);
            var allowed =
                (1e-8 * Precision.HazardScale(searched)) + (30 * (solver.Layout.Rule.Error + after.Error)) + 1e-150;
            return Math.Abs(searched - assessed) <= allowed && check.IsReliableEnough(after.Hazard);
        }
    }

    public PlanResult Finish()
    {
        var meter = solver.Meter;
        var work = solver.Layout.Work;
        var arrangement = outcome.Best!.Arrangement;
        Weigh();
        if (jobs.RemoveAll(job => job.IsDropped) > 0)
        {
            after = new Assessment(solver.System, Wears, solver.Roster.AsTheyStand);
            var anew = jobs.Count == 0 ? default : work.Arrange([.. jobs.Select(job => job.Option.Duration)]);
            arrangement =
                jobs.Count == 0 || (anew.People > 0 && anew.Cost <= arrangement.Cost)
                    ? anew
                    : arrangement with
                    {
                        Persons = arrangement.Persons is null ? null : [.. jobs.Select(job => job.Person)],
                    };
        }

        var actions = jobs.ConvertAll(Explained);
        var schedule = Timetable.For(actions, arrangement, work.IsSimultaneous, meter);
        var result = check.Check(actions, work.CrewFor(arrangement.People), schedule, after.Hazard);
        var figures = outcome.Best.Figures with
        {
            Cost = result.Cost!.Value,
            Time = result.Time!.Value,
            Hazard = Math.Min(after.Hazard, StageTable.MaxHazard),
        };
        var value = figures[outcome.Objective];
        var distance = Math.Max(0, value - outcome.Bound);
        var proved =
            !meter.RanOut
            && solver.IsDeferralProved
            && distance <= Figures.Tolerance(outcome.Objective, value) + 1e-150;
        return result with
        {
            Status = proved ? PlanStatus.Optimal : PlanStatus.Feasible,
            Gap =
                proved || distance == 0 ? 0
                : outcome.Objective == Measure.Hazard ? Precision.Failure(distance)
                : distance / value,
            WeakestStages = Weakest(),
            Deferred = Deferred(),
        };
    }

    // Dropping one action changes what the others are worth, so this goes round until nothing is dropped.
    private void Weigh()
    {
        var meter = solver.Meter;
        var ceiling = solver.Meter.Ceiling;
        var dropped = true;
        var mostHazard = after.Hazard + (1e-8 * Precision.HazardScale(after.Hazard));
        meter.Ceiling = Math.Min(ceiling, meter.Spent + StepsForExplaining);
        meter.Deadline = solver.End;
        try
        {
            while (dropped)
            {
                dropped = false;
                foreach (var job in jobs)
                {
                    var component = job.Option.Component;
                    var asItStands = solver.Roster.AsTheyStand[job.Option.Component];
                    job.HazardWithout = job.IsDropped ? double.NaN : after.HazardIf(component, asItStands);
                    if (IsNeedless(job, mostHazard))
                    {
                        job.IsDropped = true;
                        dropped = true;
                        after.Change(component, asItStands);
                    }
                }
            }
        }
        catch (LimitReachedException)
        {
            // The plan stands, with the actions that were not reached unexplained.
        }

        meter.Deadline = TimeSpan.MaxValue;
        meter.Ceiling = ceiling;
    }

    private bool IsNeedless(Job job, double mostHazard)
    {
        var hazard = job.HazardWithout;
        if (
            solver.Layout.Options.RequirementOf(job.Option) is not null
            || !(double.IsFinite(hazard) && hazard <= Optimiser.CapsOf(null, problem.MinReliability).Hazard)
        )
        {
            return false;
        }

        // A saving that is lost in rounding is a tie, and among ties the more reliable plan wins.
        var (cost, time, _, _) = outcome.Best!.Figures;
        var savesTime =
            outcome.Objective == Measure.Time
            && !solver.Layout.Work.IsSimultaneous
            && job.Option.Duration > Figures.Noise(Measure.Time, time);
        var saves =
            outcome.Objective != Measure.Hazard && (savesTime || job.Option.Cost > Figures.Noise(Measure.Cost, cost));
        return saves || (hazard <= mostHazard && hazard <= after.Hazard + (1e-11 * Math.Min(1, 100 * after.Hazard)));
    }

    private PlannedAction Explained(Job job)
    {
        double? share = double.IsNaN(job.HazardWithout)
            ? null
            : Math.Max(-1e300, Precision.Failure(Math.Max(-700, job.HazardWithout - after.Hazard)));
        return job.Planned with
        {
            ShareLost = share + 0,
            ReliabilityLost = (share * Math.Exp(-after.Hazard)) + 0,
            RequiredBy = solver.Layout.Options.RequirementOf(job.Option),
        };
    }

    private List<WeakStage> Weakest()
    {
        var stages = solver.System.Stages;
        var weakest = new List<(int Stage, double Hazard)>();
        for (var stage = 0; stage < stages.Count; stage++)
        {
            var hazard = after.HazardOfStage(stage);
            if (weakest.Count < WeakStages || hazard > weakest[^1].Hazard)
            {
                weakest.Insert(weakest.FindLastIndex(other => other.Hazard >= hazard) + 1, (stage, hazard));
                weakest.RemoveRange(Math.Min(weakest.Count, WeakStages), Math.Max(0, weakest.Count - WeakStages));
            }
        }

        return weakest.ConvertAll(weak => new WeakStage(
            [.. stages[weak.Stage].Members.Take(ComponentsNamed).Select(member => solver.Roster.Components[member].Id)],
            stages[weak.Stage].Members.Count,
            Math.Exp(-weak.Hazard),
            Math.Exp(-solver.Before.HazardOfStage(weak.Stage))
        ));
    }

    private List<DeferredAlert>? Deferred()
    {
        var roster = solver.Roster;
        var deferred = new List<DeferredAlert>();
        var next = 0;
        for (var number = 0; number < roster.Count; number++)
        {
            var component = roster.Components[number];
            var hasJob = next < jobs.Count && jobs[next].Option.Component == number;
            var action = hasJob ? jobs[next].Option.Action : null;
            next += hasJob ? 1 : 0;
            PlanCheck.Require(
                action is not null || OptionSet.MayBeLeftAlone(component),
                "a component that needs an action has none"
            );
            if (
                OptionSet.EnforcedAlert(component, roster.Types[number]) is { } alert
                && !OptionSet.Meets(action, component.State, alert)
            )
            {
                deferred.Add(new DeferredAlert(component.Id, alert));
            }
        }

        var mostDeferred = solver.Layout.Options.IgnoredAlerts + outcome.Best!.Figures.Deferred;
        PlanCheck.Require(deferred.Count <= mostDeferred, "an enforced alert is not met");
        return deferred.Count == 0 ? null : deferred;
    }

    private sealed record Job(Option Option, PlannedAction Planned, int Person)
    {
        public double HazardWithout { get; set; } = double.NaN;

        public bool IsDropped { get; set; }
    }
}
