using System.Text;
using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Tests;

public class HardLimitJsonTests
{
    // In the order in which it is written.
    private static readonly string Design = """
        {"types":{"t":{"lifetime":{"distribution":"weibull","shape":2,"scale":10},
        "actions":[{"id":"look","cost":1,"duration":2,"inspection":true},{"id":"oil","cost":1,"duration":1},
        {"id":"swap","cost":9,"duration":1,"renews":true}],
        "covariates":[{"sensor":"s","coefficient":1,"baseline":2,"min":0,"max":7,"silentAfter":50,"unit":"bar"}],
        "limits":[{"id":"life","usage":100,"warnAhead":0},{"id":"check","days":30,"resetBy":["look"]}]}},
        "components":[{"id":"a","type":"t","age":5,"used":{"check":3,"life":0}},{"id":"b","type":"t","age":8}],
        "structure":{"series":["a","b"]},"mission":{"duration":1,"days":2},"objective":"minCost",
        "usage":{"unit":"h","source":"calendar","maxPerDay":20},"currency":"EUR","breakEveryDays":7}
        """.ReplaceLineEndings("");

    [Fact]
    public void Limits_units_and_ranges_are_written_as_they_were_read() =>
        Assert.Equal(Design, JsonSerializer.Serialize(Parse(Design), ContractJson.Options));

    [Theory]
    [InlineData("\"usage\":100", "\"usage\":100,\"days\":1", "$.types.t.limits[0]", "exactly one")]
    [InlineData("\"usage\":100,", "", "$.types.t.limits[0]", "exactly one")]
    [InlineData("\"usage\":100", "\"usage\":0", "$.types.t.limits[0].usage", "more than 0")]
    [InlineData("\"id\":\"check\"", "\"id\":\"life\"", "$.types.t.limits[1].id", "stands twice")]
    [InlineData("[\"look\"]", "[\"lok\"]", "$.types.t.limits[1].resetBy[0]", "did you mean \"look\"")]
    [InlineData("\"check\":3", "\"chek\":3", "$.components[0].used.chek", "did you mean \"check\"")]
    [InlineData("\"check\":3", "\"check\":-1", "$.components[0].used.check", "0 or more")]
    [InlineData("\"renews\"", "\"inspection\":true,\"renews\"", "$.types.t.actions[2].renews", "inspection")]
    [InlineData("\"inspection\"", "\"ageFactor\":[1,0],\"inspection\"", "$.types.t.actions[0].ageFactor", "inspection")]
    [InlineData("\"max\":7", "\"max\":0", "$.types.t.covariates[0].max", "more than min (0)")]
    [InlineData("\"unit\":\"h\"", "\"unit\":\"km\"", "$.usage.unit", "\"h\" or \"days\"")]
    [InlineData("\"days\":2", "\"days\":1e308", "$.mission.days", "from 0 to 1e18")]
    [InlineData("Days\":7", "Days\":0.04", "$.breakEveryDays", "an hour")]
    [InlineData(
        "\"covariates\"",
        "\"policy\":{\"optimise\":{\"service\":\"look\",\"costs\":"
            + "{\"corrective\":2,\"preventive\":1,\"replacement\":3}}},\"covariates\"",
        "$.types.t.policy.optimise.service",
        "no inspection"
    )]
    public void A_fault_is_refused_with_its_place_and_cause(string right, string wrong, string place, string cause)
    {
        var spoilt = Design.Replace(right, wrong, StringComparison.Ordinal);

        var error = Assert.Single(Assert.Throws<InputException>(() => Parse(spoilt)).Errors);

        Assert.Equal(place, error.Place);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_used_is_as_stated_or_else_the_age_in_usage_and_nothing_in_days()
    {
        var design = Parse(Design);
        var limits = design.Types["t"].Limits;

        Assert.Equal([0, 3], limits.Select(limit => limit.UsedBy(design.Components[0])));
        Assert.Equal([8, 0], limits.Select(limit => limit.UsedBy(design.Components[1])));
    }

    [Fact]
    public void A_starting_state_is_laid_over_the_design_limit_by_limit()
    {
        var design = Parse(Design);
        using var stated = JsonDocument.Parse("""{"used":{"life":40}}""");

        var component = ProblemParts.ReadState(new(stated.RootElement), design.Components[0], design.Types["t"]);

        Assert.Equal(new Dictionary<string, double> { ["check"] = 3, ["life"] = 40 }, component.Used!);
        Assert.Equal(0, design.Components[0].Used!["life"]);
    }

    [Fact]
    public void A_limit_is_reset_by_the_actions_that_it_names_and_by_renewals()
    {
        var type = Parse(Design).Types["t"];

        Assert.Equal([false, false, true], type.Actions.Select(type.Limits[0].IsResetBy));
        Assert.Equal([true, false, true], type.Actions.Select(type.Limits[1].IsResetBy));
    }

    [Fact]
    public void An_inspection_leaves_a_failed_component_as_it_is()
    {
        var design = Parse(Design);
        var failed = design.Components[0].State with { Working = false };
        var actions = design.Types["t"].Actions;

        Assert.Equal(failed, actions[0].Apply(failed));
        Assert.True(actions[1].Apply(failed).Working);
    }

    [Theory]
    [InlineData("h", null, 24.0)]
    [InlineData("h", 10.0, 10.0)]
    [InlineData("km", null, null)]
    public void Only_hours_have_a_most_per_day_by_default(string unit, double? given, double? effective) =>
        Assert.Equal(effective, new UsageSettings { Unit = unit, MaxPerDay = given }.EffectiveMaxPerDay);

    private static Problem Parse(string json) => Problem.Parse(Encoding.UTF8.GetBytes(json));
}
