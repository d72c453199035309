using System.Text.Json.Nodes;

namespace SelMaint.Console.Tests.Pages;

/// <summary>The pump station in hours and euros, with a limit of 250 h on each pump's life.</summary>
internal static class LimitedPumps
{
    public static JsonNode Design()
    {
        var design = PumpStation.Design();
        design["usage"] = new JsonObject { ["unit"] = "h" };
        design["currency"] = "EUR";
        design["break"]!["duration"] = 20;
        design["types"]!["pump"]!["limits"] = JsonNode.Parse("""[{"id":"life","usage":250,"warnAhead":100}]""");
        return design;
    }
}
