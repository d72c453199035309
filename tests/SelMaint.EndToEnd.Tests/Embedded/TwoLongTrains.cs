using System.Text.Json;

namespace SelMaint.EndToEnd.Tests.Embedded;

/// <summary>
/// Two parallel trains of unlike components: one stage with far too many choices for the planner to list. The first has
/// a valve whose failure can propagate, so the planner cannot take the trains apart either. The costs are whole
/// numbers, so dynamic programming gives its optimum without the planner.
/// </summary>
internal sealed class TwoLongTrains
{
    private const int Length = 600;
    private const int Budget = 40_000;
    private const int Mission = 10;
    private const int Shape = 3;
    private const double Scale = 1_000;
    private const string Valve = "valve";
    private const double ValveMean = 1_000;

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
                    [Valve] = TypeOfValve(),
                },
                components = parts
                    .Append(new Part(Valve, Age: 0, Cost: 0))
                    .Select(part => new
                    {
                        id = part.Id,
                        type = part.Id,
                        age = part.Age,
                    }),
                structure = new
                {
                    parallel = parts
                        .Select(part => part.Id)
                        .Prepend(Valve)
                        .Chunk(Length + 1)
                        .Select(train => new { series = train }),
                },
                mission = new { duration = Mission },
                objective = "maxReliability",
                budget = Budget,
            }
        )!;

    public double BestReliability()
    {
        var first = LeastHazardByBudget(parts[..Length]);
        var second = LeastHazardByBudget(parts[Length..]);

        // The valve's two clocks are alike, so half of its failures propagate.
        var valveWorks = Math.Exp(-2 * Mission / ValveMean);
        var valveFailsAlone = (1 - valveWorks) / 2;
        return Enumerable
            .Range(0, Budget + 1)
            .Max(share => Reliability(Math.Exp(-first[share]), Math.Exp(-second[Budget - share])));

        double Reliability(double one, double other) =>
            (valveWorks * (1 - ((1 - one) * (1 - other)))) + (valveFailsAlone * other);
    }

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
