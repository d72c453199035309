using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Tests;

namespace SelMaint.Planning.Tests;

public class KnownAnswerTests
{
    private static readonly JsonObject Expected = JsonNode.Parse(File.ReadAllText(Repository.Case("plan/expected.json")))!.AsObject();

    public static TheoryData<string> Files => [.. Expected.Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_published_or_large_case_is_proved_at_its_expected_value(string file) => AssertMatches(Cases.Load(file), Expected[file]!);

    [Fact]
    public void Every_small_case_has_its_expected_answer()
    {
        var cases = File.ReadLines(Repository.Case("plan/small.jsonl")).Zip(File.ReadLines(Repository.Case("plan/small.expected.jsonl"))).ToList();
        Assert.Equal(150, cases.Count);
        Assert.All(
            cases.Index().Select(each => each.Index), line => AssertMatches(Cases.Parse(cases[line].First), JsonNode.Parse(cases[line].Second)!));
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
