using System.Text.Json.Nodes;
using SelMaint.Console.Models;

namespace SelMaint.Console.Tests.Models;

public sealed class DesignTextTests
{
    private const string Text = """
        { // "types": {
          "typesetter": 1,
          "types": {
            "é pump": { "actions": [
              { "id": "a" },
              { "id": "b",
                "cost": -1 },
            ] }
          }
        }
        """;

    [Theory]
    [InlineData("$.types[\"é pump\"].actions[1].cost", 7)]
    [InlineData("$.types[\"é pump\"].actions[0].duration", 5)]
    [InlineData("$.types", 3)]
    [InlineData("$.mission", 1)]
    [InlineData("line 9, column 2", 9)]
    public void An_error_is_placed_at_its_field_or_at_what_lacks_it(string place, int line) =>
        Assert.Equal(line, ErrorLine.Of(place, Text));

    [Fact]
    public void Laying_a_design_out_changes_nothing_in_it()
    {
        var design = PumpStation.Design();
        design["components"]![0]!["id"] = "<\"é\\>";

        Assert.True(JsonNode.DeepEquals(design, JsonNode.Parse(DesignText.Of(design.ToJsonString()))));
    }
}
