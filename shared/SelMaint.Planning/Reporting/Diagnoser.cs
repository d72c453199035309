using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Reporting;

/// <summary>
/// Explains an infeasible problem by solving it again with one limit lifted at a time. Every remedy that it names has
/// been shown to give a plan. Each question gets a fixed amount of work, so on a very large problem a remedy may be
/// larger than it need be, or missing. Enforced alerts are never to blame, since a plan may defer them all.
/// </summary>
internal sealed class Diagnoser(BreakSolver solver)
{
    // About a quarter of a second. A diagnosis asks some tens of questions, and all must fit into the time limit.
    private const long StepsPerQuestion = 25_000_000;

    // Where stages are large, each try at a remedy is a brief search, and a question needs room for some twenty.
    private const long StepsPerQuestionOnLargeStages = 2 * StepsPerQuestion;

    private readonly bool hasLargeStage = solver.Optimiser.HasLargeStage;
    private readonly SolveEffort effort = solver.Effort;

    // Whether there is a plan does not depend on what a failure costs.
    private readonly Problem problem = solver.Problem with { Costs = solver.Problem.Costs with { Failure = 0 } };
    private readonly DueLimits due = new(solver.Problem);

    public Diagnosis Diagnose()
    {
        if (problem.Components.FirstOrDefault(HasNoOption) is { } stuck)
        {
            return new(
                [Limit.Allow],
                $"Component {stuck.Id} may not be left alone, and no action that it is allowed applies to it."
            );
        }

        var diagnosis = due.OfStuckComponents() ?? due.AddedTo(ByLiftingEachLimit());
        return diagnosis with { MissionFactor = Ask(MissionFactor), MissionDays = Ask(MissionDays) };
    }

    private Diagnosis ByLiftingEachLimit()
    {
        var best = problem.MinReliability > 0 ? MostReliable() : null;
        var cheapest = problem.Budget is null
            ? null
            : Ask(() => PlanFor(problem with { Objective = Objective.MinCost, Budget = null }));
        var breakBinds = problem.Break?.Duration is not null && Ask(() => HasPlan(WithoutBreak(problem)));
        var hardLimitsBind = due.Any && Ask(() => HasPlan(WithoutHardLimits(problem)));
        Limit[] binding = Limits(best is not null, cheapest is not null, breakBinds, hardLimitsBind);
        var diagnosis = binding.Length > 0 ? new Diagnosis(binding, Summary(binding, best)) : Jointly();
        var extraBudget = cheapest?.Cost - problem.Budget;
        return diagnosis with
        {
            BestPlan = best,
            ExtraBudget = extraBudget > 0 ? RoundedUp(extraBudget.Value) : null,
            ExtraTime = breakBinds ? Ask(ExtraTime) : null,
        };
    }

    private static Limit[] Limits(bool reliability, bool budget, bool maintenanceBreak, bool hardLimits) =>
        [
            .. new[] { Limit.MinReliability, Limit.Budget, Limit.Break, Limit.HardLimit }
                .Zip([reliability, budget, maintenanceBreak, hardLimits])
                .Where(pair => pair.Second)
                .Select(pair => pair.First),
        ];

    private static string Named(Limit[] limits, string conjunction) =>
        string.Join(
            $" {conjunction} ",
            limits.Select(limit =>
                limit switch
                {
                    Limit.MinReliability => "the least reliability",
                    Limit.Budget => "the budget",
                    Limit.Break => "the break",
                    _ => "the hard limits",
                }
            )
        );

    private static Problem WithoutBreak(Problem problem) =>
        problem with
        {
            Break = problem.Break is null
                ? null
                : problem.Break with
                {
                    Duration = null,
                    Extension = null,
                    TaskTimes = null,
                },
        };

    private static Problem WithoutHardLimits(Problem problem) =>
        problem with
        {
            Types = problem.Types.ToDictionary(entry => entry.Key, entry => entry.Value with { Limits = [] }),
        };

    private static Problem Unlimited(Problem problem) =>
        WithoutBreak(problem) with
        {
            MinReliability = null,
            Budget = null,
        };

    private static double RoundedUp(double value)
    {
        var exponent = (int)Math.Floor(Math.Log10(value)) - 3;
        return Decimal(Math.Ceiling(value / Math.Pow(10, exponent) * (1 - 1e-11)), exponent);
    }

    // Dividing by an exact power of ten gives the double that is written with just these digits.
    private static double Decimal(double digits, int exponent) =>
        exponent < 0 ? digits / Math.Pow(10, -exponent) : digits * Math.Pow(10, exponent);

    private static Duration Mapped(Duration duration, double factor, double shift) =>
        duration switch
        {
            FixedDuration of => new FixedDuration((factor * of.Value) + shift),
            UniformDuration of => new UniformDuration((factor * of.Min) + shift, (factor * of.Max) + shift),
            TriangularDuration of => new TriangularDuration(
                (factor * of.Min) + shift,
                (factor * of.Mode) + shift,
                (factor * of.Max) + shift
            ),
            TruncatedNormalDuration of => new TruncatedNormalDuration(
                (factor * of.Mean) + shift,
                factor * of.Sd,
                (factor * of.Min) + shift,
                (factor * of.Max) + shift
            ),
            _ => new EmpiricalDuration([
                .. ((EmpiricalDuration)duration).Samples.Select(sample => (factor * sample) + shift),
            ]),
        };

    private string Summary(Limit[] binding, PlanResult? best) =>
        binding is [Limit.MinReliability]
            ? $"The least reliability of {problem.MinReliability} is out of reach: "
                + $"the most reliable plan within the other limits has {best!.Reliability:G6}."
            : $"No plan meets every limit; there would be one without {Named(binding, "or")}.";

    private Diagnosis Jointly()
    {
        var present = Limits(
            problem.MinReliability > 0,
            problem.Budget is not null,
            problem.Break?.Duration is not null,
            due.Any
        );
        return present is [] or [Limit.HardLimit] || Ask(() => !HasPlan(Unlimited(problem)))
            ? BlameComponentsOrStructure()
            : new(
                present,
                $"No plan meets {Named(present, "and")}, and lifting one of them alone was not found to be enough."
            );
    }

    private Diagnosis BlameComponentsOrStructure()
    {
        Component[] unbound =
        [
            .. problem.Components.Select(component => component with { Allow = null, Alert = null }),
        ];
        var isRestricted = problem.Components.Any(component => component.Allow is not null);
        var unlimited = Unlimited(problem);
        var free = unlimited with { Components = unbound };
        var allowBinds = isRestricted && Ask(() => HasPlan(free));
        var hardLimitsBind = due.Any && Ask(() => HasPlan(WithoutHardLimits(unlimited)));
        if (!allowBinds && !hardLimitsBind && isRestricted && due.Any && Ask(() => HasPlan(WithoutHardLimits(free))))
        {
            allowBinds = true;
            hardLimitsBind = true;
        }

        const string Cannot = "The system cannot get through the mission";
        const string OnlyAllowed = "with only the actions that its components are allowed";
        return (allowBinds, hardLimitsBind) switch
        {
            (true, true) => new([Limit.Allow, Limit.HardLimit], $"{Cannot} within the hard limits {OnlyAllowed}."),
            (true, false) => new([Limit.Allow], $"{Cannot} {OnlyAllowed}."),
            (false, true) => new([Limit.HardLimit], $"{Cannot} within the hard limits."),
            _ => new([Limit.Structure], $"{Cannot}, whatever is done to it."),
        };
    }

    private bool HasNoOption(Component component) =>
        !OptionSet.MayBeLeftAlone(component)
        && !problem
            .Types[component.Type]
            .Actions.Any(action => OfferedActions.IsAllowed(action, component.State, component.Allow));

    private T? Ask<T>(Func<T> question)
    {
        effort.Ceiling = effort.Spent + (hasLargeStage ? StepsPerQuestionOnLargeStages : StepsPerQuestion);
        try
        {
            return effort.RanOut ? default : question();
        }
        catch (LimitReachedException)
        {
            return default;
        }
        finally
        {
            effort.Ceiling = long.MaxValue;
        }
    }

    // The least reliability outranks alerts, and so does coming as near to it as can be. Of the plans that come as
    // near, this one meets the most alerts.
    private PlanResult? MostReliable()
    {
        var variant = problem with { Objective = Objective.MaxReliability, MinReliability = null };
        var best = Ask(() => PlanFor(variant));
        var hasAlerts = solver.Space.Options.CountedAlerts > 0;
        return hasAlerts && best is { Reliability: > 0 }
            ? Ask(() => PlanFor(variant with { MinReliability = best.Reliability }, AlertMode.Required)) ?? best
            : best;
    }

    private PlanResult? PlanFor(Problem variant, AlertMode alerts = AlertMode.Ignored)
    {
        var other = new BreakSolver(variant, solver.End, effort, solver, alerts);
        var result = other.Plan(variant.Objective, variant.Budget, start: null).Result;
        return result.Cost is null ? null : result;
    }

    /// <param name="isTry">Whether a plan that is not soon found may be taken not to exist.</param>
    private bool HasPlan(Problem variant, bool isTry = false)
    {
        var objective = variant.Budget is null ? Measure.Hazard : Measure.Cost;
        var isAlike =
            ReferenceEquals(variant.Components, problem.Components) && ReferenceEquals(variant.Types, problem.Types);
        var like = isAlike ? solver : null;
        var caps = Optimiser.CapsOf(variant.Budget, variant.MinReliability);
        var other = new BreakSolver(variant, solver.End, effort, like, AlertMode.Ignored);
        var persistence = isTry ? Persistence.Briefly : Persistence.UntilAnyPlan;
        var outcome = other.Optimiser.Minimise(objective, caps, start: null, persistence);
        return outcome is { Best: null, Reason: { } reason }
            ? throw new LimitReachedException(reason)
            : outcome.Best is not null;
    }

    private double? ExtraTime()
    {
        var maintenanceBreak = problem.Break!;
        var exponent = (int)
            Math.Ceiling(Math.Log10(Math.Max(1e-9, new DurationDistribution(maintenanceBreak.Duration!).Max)));
        var highest = exponent + 20;
        while (!Suffices(1, exponent))
        {
            exponent++;
            if (exponent > highest)
            {
                return null;
            }
        }

        var lowest = exponent - 9;
        while (exponent > lowest && Suffices(1, exponent - 1))
        {
            exponent--;
        }

        return Decimal(Bisect(failing: 100, working: 1000, digits => Suffices(digits, exponent - 3)), exponent - 3);

        bool Suffices(int digits, int power) =>
            HasPlan(
                problem with
                {
                    Break = maintenanceBreak with
                    {
                        Duration = Mapped(maintenanceBreak.Duration!, 1, Decimal(digits, power)),
                    },
                },
                isTry: true
            );
    }

    private double? MissionFactor()
    {
        return Suffices(1) ? Decimal(Bisect(failing: 1000, working: 1, Suffices), -3) : null;

        bool Suffices(int thousandths) =>
            HasPlan(
                problem with
                {
                    Mission = problem.Mission with
                    {
                        Duration = Mapped(problem.Mission.Duration, Decimal(thousandths, -3), 0),
                    },
                },
                isTry: true
            );
    }

    private double? MissionDays()
    {
        var rooms = due.RoomsInDays();
        return rooms.Length > 0 && Suffices(0) ? rooms[Bisect(failing: rooms.Length, working: 0, Suffices)] : null;

        bool Suffices(int room) =>
            HasPlan(problem with { Mission = problem.Mission with { Days = rooms[room] } }, isTry: true);
    }

    private static int Bisect(int failing, int working, Func<int, bool> works)
    {
        try
        {
            while (Math.Abs(failing - working) > 1)
            {
                var middle = (failing + working) / 2;
                if (works(middle))
                {
                    working = middle;
                }
                else
                {
                    failing = middle;
                }
            }
        }
        catch (LimitReachedException)
        {
            // What is known to work is still enough.
        }

        return working;
    }
}
