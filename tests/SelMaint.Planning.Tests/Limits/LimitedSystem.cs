using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Tests.Limits;

/// <summary>
/// A small random system with hard limits, and all of its plans. It writes its own problem file and uses none of the
/// product's formulas. Limits are held in exact decimals, in tenths, so that many are reached exactly.
/// </summary>
internal sealed class LimitedSystem
{
    private const double Scale = 4;

    private static readonly Work Nothing = new("none", 0, 0);

    private readonly Random random;
    private readonly Part[] parts;
    private readonly int[][] stages;
    private readonly decimal[] missions;
    private readonly decimal days;
    private readonly int hours;
    private readonly int budget;

    public LimitedSystem(int seed)
    {
        random = new Random(seed);
        missions = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Tenths(1, 4))];
        days = Tenths(0, 4);
        hours = random.Next(2, 14);
        budget = random.Next(4, 30);
        parts = [.. Enumerable.Range(0, random.Next(2, 6)).Select(NextPart)];
        stages = [.. Enumerable.Range(0, parts.Length).Chunk(random.Next(1, 4))];
    }

    public Problem ProblemUnder(string objective) =>
        Cases.Parse(
            JsonSerializer.Serialize(
                new
                {
                    types = parts.ToDictionary(part => part.Id, TypeOf),
                    components = parts.Select(ComponentOf),
                    structure = new
                    {
                        series = stages.Select(stage => new { parallel = stage.Select(at => parts[at].Id) }),
                    },
                    mission = new { duration = new { distribution = "empirical", samples = missions }, days },
                    @break = new { duration = hours },
                    budget,
                    objective,
                }
            )
        );

    public List<Outcome> Plans()
    {
        IEnumerable<Work[]> choices =
        [
            [],
        ];
        foreach (var part in parts)
        {
            var options = part.Actions.Prepend(Nothing).Where(work => IsLawful(part, work)).ToList();
            choices = choices.SelectMany(_ => options, (before, work) => (Work[])[.. before, work]);
        }

        return
        [
            .. choices
                .Select(OutcomeOf)
                .Where(plan => plan.Cost <= budget && plan.Time <= hours && plan.Reliability > 0),
        ];
    }

    /// <summary>The limits that a part would pass if it ran without a reset.</summary>
    public string[] DueOn(string id) =>
        [
            .. parts
                .Single(part => part.Id == id)
                .Limits.Where(limit => Passes(limit, limit.Used))
                .Select(limit => limit.Id),
        ];

    private static bool Runs(Part part, Work work) => part.Working || work.Id is not ("none" or "inspect");

    private static double Survival(Part part, Work work, double length)
    {
        var age = (double)part.Age * work.AgeFactor;
        return Runs(part, work) ? Math.Exp(Math.Pow(age / Scale, 2) - Math.Pow((age + length) / Scale, 2)) : 0;
    }

    private static bool Defers(Part part, Work work) =>
        (part.Alert == "replace" && work.Id != "replace") || (part.Alert == "service" && work.AgeFactor == 1);

    private static object TypeOf(Part part) =>
        new
        {
            lifetime = new
            {
                distribution = "weibull",
                shape = 2,
                scale = Scale,
            },
            policy = new { threshold = 0.9, enforce = true },
            actions = part.Actions.Select(work => new
            {
                id = work.Id,
                cost = work.Cost,
                duration = work.Time,
                ageFactor = work.AgeFactor,
                renews = work.Id == "replace",
                inspection = work.Id == "inspect",
            }),
            limits = part.Limits.Select(limit => new
            {
                id = limit.Id,
                usage = limit.InDays ? null : (decimal?)limit.Allowed,
                days = limit.InDays ? (decimal?)limit.Allowed : null,
                resetBy = limit.ResetBy,
            }),
        };

    // What is used is left out wherever it is the default.
    private static object ComponentOf(Part part) =>
        new
        {
            id = part.Id,
            type = part.Id,
            age = part.Age,
            working = part.Working,
            allow = part.Allow,
            alert = part.Alert,
            used = part
                .Limits.Where(limit => limit.Used != (limit.InDays ? 0 : part.Age))
                .ToDictionary(limit => limit.Id, limit => limit.Used),
        };

    private bool Passes(Interval limit, decimal used) => used + (limit.InDays ? days : missions.Max()) > limit.Allowed;

    private bool IsLawful(Part part, Work work)
    {
        return part.Allow?.Contains(work.Id) != false && !(Runs(part, work) && part.Limits.Any(IsPassed));

        bool IsPassed(Interval limit) =>
            Passes(limit, work.Id == "replace" || limit.ResetBy.Contains(work.Id) ? 0 : limit.Used);
    }

    private Outcome OutcomeOf(Work[] plan)
    {
        return new(
            [.. plan.Select(work => work.Id)],
            plan.Sum(work => work.Cost),
            plan.Sum(work => work.Time),
            missions.Average(length =>
                stages.Aggregate(1.0, (soFar, stage) => soFar * (1 - Risk(stage, (double)length)))
            ),
            parts.Zip(plan, Defers).Count(defers => defers)
        );

        double Risk(int[] stage, double length) =>
            stage.Aggregate(1.0, (soFar, at) => soFar * (1 - Survival(parts[at], plan[at], length)));
    }

    private decimal Tenths(int least, int most) => random.Next(least, most + 1) / 10m;

    private Part NextPart(int position)
    {
        Work[] all =
        [
            new("inspect", random.Next(0, 3), random.Next(0, 3)),
            new("repair", random.Next(1, 5), random.Next(1, 4)),
            new("overhaul", random.Next(2, 7), random.Next(1, 5), AgeFactor: 0.5),
            new("replace", random.Next(3, 10), random.Next(1, 5), AgeFactor: 0),
        ];
        var actions = Array.FindAll(all, _ => random.Next(8) > 0);
        var ids = Array.ConvertAll(actions, work => work.Id);
        var allow = ids.Prepend("none").Where(_ => random.Next(3) > 0).ToArray();
        var age = Tenths(0, 9);
        return new Part(
            position.ToString(CultureInfo.InvariantCulture),
            actions,
            [.. Enumerable.Range(0, random.Next(0, 3)).Select(NextLimit)],
            age,
            Working: random.Next(4) > 0,
            Allow: allow.Length > 0 && random.Next(4) == 0 ? allow : null,
            Alert: random.GetItems<string?>([null, null, null, "service", "replace"], 1)[0]
        );

        Interval NextLimit(int number)
        {
            var inDays = random.Next(2) == 0;
            var byDefault = inDays ? 0 : age;
            var used = random.Next(3) == 0 ? byDefault : Tenths(0, 9);
            return new($"limit{number}", inDays, Tenths(3, 12), used, Array.FindAll(ids, _ => random.Next(3) > 0));
        }
    }

    public sealed record Outcome(string[] Actions, int Cost, int Time, double Reliability, int Deferred);

    private sealed record Work(string Id, int Cost, int Time, double AgeFactor = 1);

    private sealed record Interval(string Id, bool InDays, decimal Allowed, decimal Used, string[] ResetBy);

    private sealed record Part(
        string Id,
        Work[] Actions,
        Interval[] Limits,
        decimal Age,
        bool Working,
        string[]? Allow,
        string? Alert
    );
}
