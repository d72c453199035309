using System.Text.Json;

namespace SelMaint.EndToEnd.Tests.Embedded;

/// <summary>
/// Two parallel trains of unlike components: one stage with far too many choices for the planner to list. Each has a
/// valve whose failure can propagate until a common guard isolates it, so the planner cannot take the trains apart
/// either. A failed spare beside them keeps the guard in their stage. The costs are whole numbers, so dynamic
/// programming gives the optimum without the planner.
/// </summary>
internal sealed class TwoLongTrains
{
    private const int Length = 600;
    private const int Budget = 40_000;
    private const int Mission = 10;
    private const int Shape = 3;
    private const double Scale = 1_000;
    private const double ValveMean = 1_000;
    private const double GuardReliability = 0.99;

    private static readonly string[] Valves = ["valve1", "valve2"];

    private readonly List<Part> parts;

    public TwoLongTrains()
    {
        var random = new Random(1);
        parts =
        [
            .. Enumerable
                .Range(0, 2 * Length)
                .Select(index => new Part($"c{index}", Age: random.Next(200, 400), Cost: random.Next(100, 200))),
        ];
    }

    public JsonNode Design() =>
        JsonSerializer.SerializeToNode(
            new
            {
                types = new Dictionary<string, JsonNode>(parts.ToDictionary(part => part.Id, TypeOf))
                {
                    ["valve"] = TypeOfValve(),
                    ["guard"] = TypeOfGuard(),
                },
                components = parts
                    .Select(part => Component(part.Id, part.Id, part.Age))
                    .Concat(Valves.Select(valve => Component(valve, "valve")))
                    .Concat([Component("guard", "guard"), Component("spare", "guard", working: false)]),
                structure = new
                {
                    parallel = parts
                        .Select(part => part.Id)
                        .Chunk(Length)
                        .Zip(Valves, object (train, valve) => new { series = train.Append(valve) })
                        .Append("spare"),
                },
                isolation = new[] { new { trigger = "guard", dependents = Valves } },
                mission = new { duration = Mission },
                objective = "maxReliability",
                budget = Budget,
            }
        )!;

    public double BestReliability()
    {
        var first = LeastHazardByBudget(parts[..Length]);
        var second = LeastHazardByBudget(parts[Length..]);

        // A valve's two clocks are alike, so half of its failures propagate.
        var valveWorks = Math.Exp(-2 * Mission / ValveMean);
        var valveFailsAlone = (1 - valveWorks) / 2;
        return Enumerable
            .Range(0, Budget + 1)
            .Max(share => Reliability(Math.Exp(-first[share]), Math.Exp(-second[Budget - share])));

        double Reliability(double one, double other) =>
            GuardReliability
            * valveWorks
            * ((valveWorks * (1 - ((1 - one) * (1 - other)))) + (valveFailsAlone * (one + other)));
    }

    private static object Component(string id, string type, int age = 0, bool working = true) =>
        new
        {
            id,
            type,
            age,
            working,
        };

    private static JsonNode TypeOfGuard() =>
        JsonNode.Parse(
            $$"""
            {"lifetime":{"distribution":"exponential","mean":{{-Mission / Math.Log(GuardReliability)}} },"actions":[]}
            """
        )!;

    private static JsonNode TypeOfValve() =>
        JsonNode.Parse(
            $$"""
            {"lifetime":{"distribution":"exponential","mean":{{ValveMean}} },
             "propagatedLifetime":{"distribution":"exponential","mean":{{ValveMean}} },"actions":[]}
            """
        )!;

    private static JsonNode TypeOf(Part part) =>
        JsonNode.Parse(
            $$"""
            {"lifetime":{"distribution":"weibull","shape":{{Shape}},"scale":{{Scale}} },
             "actions":[{"id":"replace","renews":true,"cost":{{part.Cost}},"duration":1}]}
            """
        )!;

    private static double[] LeastHazardByBudget(List<Part> train)
    {
        var least = new double[Budget + 1];
        Array.Fill(least, train.Sum(part => MissionHazard(part.Age)));
        foreach (var part in train)
        {
            var saved = MissionHazard(part.Age) - MissionHazard(0);
            for (var budget = Budget; budget >= part.Cost; budget--)
            {
                least[budget] = Math.Min(least[budget], least[budget - part.Cost] - saved);
            }
        }

        return least;
    }

    private static double MissionHazard(int age) =>
        Math.Pow((age + Mission) / Scale, Shape) - Math.Pow(age / Scale, Shape);

    private sealed record Part(string Id, int Age, int Cost);
}
