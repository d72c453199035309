using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Tests;

namespace SelMaint.Contracts.Tests;

public class ProblemJsonTests
{
    // Every field away from its default, in the order in which it is written.
    private const string Whole = """
        {"types":{"t":{"lifetime":{"distribution":"weibull","shape":2,"scale":10},
        "propagatedLifetime":{"distribution":"exponential","mean":99},
        "actions":[{"id":"fix","on":"failed","cost":1,"duration":2,"ageFactor":[0.1,0.2],"hazardFactor":1.1,
        "reduces":"ageSinceLastMaintenance",
        "scaleWithAge":true},{"id":"fix","on":"working","cost":0.1,"duration":0,"renews":true}],
        "policy":{"threshold":0.8,"cycles":3,"enforce":true},
        "covariates":[{"sensor":"s","coefficient":-1,"baseline":2}]}},"components":[{"id":"a","type":"t","age":5,
        "working":false,"hazardFactor":1.5,
        "conditionFactor":2,"cycle":3,"ageAfterLastMaintenance":1,"allow":["none","fix"],"alert":"replace"},
        {"id":"b","type":"t"},{"id":"c","type":"t"}],
        "structure":{"series":[{"parallel":["a","b"]},{"atLeast":1,"of":["a"]},{"paths":[["a","b"]]}]},
        "isolation":[{"trigger":"c","dependents":["a"]}],
        "costs":{"setup":1,"labourPerTime":2},"mission":{"duration":{"distribution":"triangular","min":1,"mode":2,
        "max":3}},
        "break":{"duration":{"distribution":"empirical","samples":[3,1]},"work":"simultaneous",
        "crew":{"costPerPerson":0,"max":2},
        "taskTimes":{"distribution":"gamma","scale":1},"confidence":0.9},"objective":"minTime","minReliability":0,
        "budget":0}
        """;

    [Fact]
    public void Every_field_is_written_as_it_was_read() =>
        Assert.Equal(Whole.ReplaceLineEndings(""), Write(Parse(Whole)));

    [Fact]
    public void Every_case_survives_a_round_trip()
    {
        var cases = File.ReadLines(Repository.Case("plan/small.jsonl"))
            .Concat(Directory.GetFiles(Repository.Case("plan/published")).Select(File.ReadAllText));
        Assert.All(cases.Select(Parse).Select(Write), once =>
            Assert.Equal(once, Write(JsonSerializer.Deserialize<Problem>(once, ContractJson.Options)!))
        );
    }

    [Theory]
    [InlineData("budgett", "1", "$.budgett", "did you mean \"budget\"")]
    [InlineData("objective", "null", "$.objective", "is required")]
    [InlineData("components/0/age", "-1", "$.components[0].age", "0 or more")]
    [InlineData("components/0/age", "0.5", "$.components[0].ageAfterLastMaintenance", "more than age")]
    [InlineData("components/1/id", "\"a\"", "$.components[1].id", "stands twice")]
    [InlineData("components/1/type", "\"T\"", "$.components[1].type", "did you mean \"t\"")]
    [InlineData("components/0/allow", "[\"fx\"]", "$.components[0].allow[0]", "did you mean \"fix\"")]
    [InlineData("components/0/allow", "[]", "$.components[0].allow", "must not be empty")]
    [InlineData("types/t/actions/0/on", "\"any\"", "$.types.t.actions[1].id", "may stand twice only")]
    [InlineData("types/t/actions/0/id", "\"none\"", "$.types.t.actions[0].id", "cannot name an action")]
    [InlineData("types/t/actions/0/cost", "1e300", "$.types.t.actions[0].cost", "from 0 to 1e18")]
    [InlineData("types/t/actions/0/ageFactor", "[0.5,2]", "$.types.t.actions[0].ageFactor[1]", "from 0 to 1")]
    [InlineData("types/t/actions/1/scaleWithAge", "true", "$.types.t.actions[1].scaleWithAge", "free")]
    [InlineData(
        "types/t/lifetime/distribution",
        "\"weibul\"",
        "$.types.t.lifetime.distribution",
        "did you mean \"weibull\""
    )]
    [InlineData("structure", "{\"series\":[\"a\",\"x\"]}", "$.structure.series[1]", "unknown component \"x\"")]
    [InlineData("structure", "{\"series\":[]}", "$.structure.series", "must not be empty")]
    [InlineData("structure", "{\"atLeast\":3,\"of\":[\"a\",\"b\"]}", "$.structure.atLeast", "from 1 to 2")]
    [InlineData("structure", "{\"series\":[\"a\"],\"parallel\":[\"b\"]}", "$.structure", "exactly one")]
    [InlineData("structure", "\"a\"", "$.components[1]", "not in the structure")]
    [InlineData("isolation/0/dependents", "[\"c\"]", "$.isolation[0].dependents[0]", "its own dependent")]
    [InlineData("mission/averaging", "\"component\"", "$.mission.averaging", "propagatedLifetime")]
    [InlineData("mission/duration/mode", "4", "$.mission.duration.mode", "from min (1) to max (3)")]
    [InlineData("break/confidence", "null", "$.break.confidence", "is required")]
    [InlineData("break/extension", "{\"max\":1,\"costPerTime\":1}", "$.break.extension", "cannot be combined")]
    [InlineData("break/crew/size", "2", "$.break.crew", "either fixed")]
    public void A_fault_is_refused_with_its_place_and_cause(string path, string value, string place, string cause)
    {
        var root = JsonNode.Parse(Whole)!;
        var steps = path.Split('/');
        steps[..^1].Aggregate(root, (node, step) => (int.TryParse(step, out var index) ? node[index] : node[step])!)[
            steps[^1]
        ] = JsonNode.Parse(value);

        var error = Assert.Single(Assert.Throws<InputException>(() => Parse(root.ToJsonString())).Errors);

        Assert.Equal(place, error.Place);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void The_next_mission_replaces_only_what_it_gives()
    {
        const string Next = """{"mission":{"duration":4},"budget":7}""";
        var next = JsonSerializer.Deserialize<NextMission>(Next, ContractJson.Options)!;
        var design = Parse(Whole);

        Assert.Equal(design with { Mission = new Mission(new FixedDuration(4)), Budget = 7 }, next.ApplyTo(design));
        Assert.Equal(Next, JsonSerializer.Serialize(next, ContractJson.Options));
        Assert.Throws<InputException>(() =>
            new NextMission { Mission = new Mission(new FixedDuration(4), Averaging.Component) }.ApplyTo(design)
        );
    }

    private static Problem Parse(string json) => Problem.Parse(Encoding.UTF8.GetBytes(json));

    private static string Write(Problem problem) => JsonSerializer.Serialize(problem, ContractJson.Options);
}
