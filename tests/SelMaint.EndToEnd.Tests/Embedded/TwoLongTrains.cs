using System.Text.Json;

namespace SelMaint.EndToEnd.Tests.Embedded;

/// <summary>
/// Two parallel trains of unlike components: one stage with far too many choices for the planner to list. The costs are
/// whole numbers, so dynamic programming gives its optimum without the planner.
/// </summary>
internal sealed class TwoLongTrains
{
    private const int Length = 600;
    private const int Budget = 40_000;
    private const int Mission = 10;
    private const int Shape = 3;
    private const double Scale = 1_000;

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
                types = parts.ToDictionary(part => part.Id, TypeOf),
                components = parts.ConvertAll(part => new
                {
                    id = part.Id,
                    type = part.Id,
                    age = part.Age,
                }),
                structure = new
                {
                    parallel = parts.Select(part => part.Id).Chunk(Length).Select(train => new { series = train }),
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
        return Enumerable
            .Range(0, Budget + 1)
            .Max(share => 1 - ((1 - Math.Exp(-first[share])) * (1 - Math.Exp(-second[Budget - share]))));
    }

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
