using System.Text;
using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Contracts.Tests;

public class HorizonJsonTests
{
    // In the order in which it is written.
    private static readonly string Design = """
        {"types":{"t":{"lifetime":{"distribution":"exponential","mean":9},
        "actions":[{"id":"fix","cost":1,"duration":1}]}},"components":[{"id":"a","type":"t"}],"structure":"a",
        "costs":{"failure":50},"mission":{"duration":1},"objective":"minCost","horizon":"longRun"}
        """.ReplaceLineEndings("");

    [Theory]
    [InlineData("\"longRun\"")]
    [InlineData("12")]
    public void A_horizon_is_written_as_it_was_read(string horizon)
    {
        var design = Design.Replace("\"longRun\"", horizon, StringComparison.Ordinal);
        Assert.Equal(design, JsonSerializer.Serialize(Parse(design), ContractJson.Options));
    }

    [Theory]
    [InlineData("\"longRun\"", "0", "a whole number from 1")]
    [InlineData("\"longRun\"", "true", "a number of missions")]
    [InlineData("longRun", "longrun", "did you mean \"longRun\"")]
    [InlineData("minCost", "maxReliability", "needs the objective \"minCost\"")]
    [InlineData("\"cost\":1", "\"on\":\"working\",\"cost\":1", "no action puts a failed \"t\" back to work")]
    public void What_cannot_be_looked_ahead_for_is_refused_by_name(string right, string wrong, string cause)
    {
        var refusal = Assert.Throws<InputException>(() =>
            Parse(Design.Replace(right, wrong, StringComparison.Ordinal))
        );
        Assert.Equal("$.horizon", Assert.Single(refusal.Errors).Place);
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1437.2, null, 2, "doing it now saves about 1,400 EUR of a visit in two missions")]
    [InlineData(0.256, "oil", null, "oil would do for this mission; doing this instead saves about 0.26 EUR later")]
    public void A_later_benefit_is_told_in_round_money(double saving, string? lesser, int? due, string words) =>
        Assert.EndsWith(
            words,
            new LaterBenefit(saving) { InsteadOf = lesser, DueInMissions = due }.InWords("EUR"),
            StringComparison.Ordinal
        );

    private static Problem Parse(string json) => Problem.Parse(Encoding.UTF8.GetBytes(json));
}
