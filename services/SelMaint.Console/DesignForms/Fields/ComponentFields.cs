using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Editing;

namespace SelMaint.Console.DesignForms.Fields;

/// <summary>The state in which a component of a new asset starts.</summary>
internal static class ComponentFields
{
    public static DesignField Age { get; } = new("age", "Age", FieldUnit.Usage) { Blank = "0" };

    public static DesignField Working { get; } = new("working", "Working") { Kind = FieldKind.Flag, Blank = "true" };

    public static DesignField Allow { get; } = new("allow", "Plans may give it");

    /// <summary>Those that few components need.</summary>
    public static DesignField[] Further(JsonNode? type) =>
        [
            new("cycle", "Cycle") { Blank = "1" },
            new("ageAfterLastMaintenance", "Age after its last work", FieldUnit.Usage) { Blank = "0" },
            new("hazardFactor", "Hazard factor") { Blank = "1" },
            new("conditionFactor", "Condition factor") { Blank = "1" },
            .. type.Items("limits").Where(limit => limit.Text("id") is not null).Select(Used),
        ];

    private static DesignField Used(JsonNode limit)
    {
        var id = limit.Text("id")!;
        var isInDays = limit["days"] is not null;
        return new("used", $"Used of {id}", isInDays ? FieldUnit.Days : FieldUnit.Usage)
        {
            Path = ["used", id],
            Blank = isInDays ? "0" : "Its age",
        };
    }
}
