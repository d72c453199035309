using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Tests;

namespace SelMaint.Planning.Tests;

public class KnownAnswerTests
{
    private static readonly JsonObject Expected = JsonNode
        .Parse(File.ReadAllText(Repository.Case("plan/expected.json")))!
        .AsObject();

    public static TheoryData<string> Files => [.. Expected.Select(entry => entry.Key)];

    // The reference is mpmath's, in 25 digits.
    [Fact]
    public void A_mission_that_runs_into_a_steep_wear_out_is_averaged_truly()
    {
        var problem = Problem.Parse(
            """
            {"types":{"t":{"lifetime":{"distribution":"sarhanApaloo",
                                      "alpha":49.05,"beta":3.148,"gamma":0.145,"lambda":7.181e-5},"actions":[]}},
             "components":[{"id":"a","type":"t","age":1.7482728053574788,"conditionFactor":2.5},
                           {"id":"b","type":"t","age":22.92011994073173,"conditionFactor":2.5}],
             "structure":{"series":["a","b"]},
             "mission":{"duration":{"distribution":"uniform","min":32,"max":128}},"objective":"minCost"}
            """u8.ToArray()
        );

        Assert.Equal(-4.106939463611981, problem.Solve().LogReliability!.Value, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void A_published_or_large_case_is_proved_at_its_expected_value(string file) =>
        AssertMatches(Cases.Load(file), Expected[file]!);

    [Fact]
    public void Every_small_case_has_its_expected_answer()
    {
        var cases = File.ReadLines(Repository.Case("plan/small.jsonl"))
            .Zip(File.ReadLines(Repository.Case("plan/small.expected.jsonl")))
            .ToList();
        Assert.Equal(150, cases.Count);
        Assert.All(cases.Index().Select(each => each.Index), line =>
            AssertMatches(Cases.Parse(cases[line].First), JsonNode.Parse(cases[line].Second)!)
        );
    }

    private static void AssertMatches(Problem problem, JsonNode expected)
    {
        var result = problem.Solve();
        Assert.Equal(Enum.Parse<PlanStatus>((string)expected["status"]!, ignoreCase: true), result.Status);
        if (result.Status == PlanStatus.Infeasible)
        {
            Assert.NotEmpty(result.Diagnosis!.Binding);
            return;
        }

        var (name, value) = problem.Objective switch
        {
            Objective.MinCost => ("cost", result.Cost),
            Objective.MinTime => ("time", result.Time),
            _ => ("reliability", result.Reliability),
        };
        Assert.Equal((double)expected[name]!, value!.Value, 1e-6 * value.Value);
        if (expected["actions"]?.Deserialize<Dictionary<string, string>>() is { } actions)
        {
            Assert.Equal(actions, result.Choices());
            Assert.Equal((double)expected["cost"]!, result.Cost!.Value, 1e-6);
            Assert.Equal((double)expected["reliability"]!, result.Reliability!.Value, 1e-7);
            Assert.Equal((double)expected["completionProbability"]!, result.CompletionProbability!.Value, 1e-7);
        }
    }
}
