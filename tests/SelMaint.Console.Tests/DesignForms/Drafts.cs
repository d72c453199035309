using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Editing;
using SelMaint.Console.DesignForms.Fields;

namespace SelMaint.Console.Tests.DesignForms;

internal static class Drafts
{
    /// <summary>A design in which every kind of name is referred to from everywhere that can refer to it.</summary>
    public const string Plant = """
        {
          // Made up.
          "types": {
            "pump": {
              "lifetime": { "distribution": "weibull", "shape": 2.50, "scale": 9e2 },
              "actions": [
                { "id": "replace", "renews": true, "cost": 400, "duration": 4 },
                { "id": "service", "ageFactor": [0.1, 0.2], "cost": 90, "duration": 1 }
              ],
              "limits": [{ "id": "life", "usage": 5000, "resetBy": ["service"] }],
              "covariates": [{ "sensor": "heat", "coefficient": 0.1, "baseline": 50 }],
              "policy": {
                "optimise": { "service": "service", "costs": { "corrective": 9, "preventive": 1, "replacement": 6 } }
              }
            },
            "pump.old": { "lifetime": { "distribution": "exponential", "mean": 700 }, "actions": [] }
          },
          "components": [
            { "id": "a", "type": "pump", "allow": ["service"], "used": { "life": 10 }, "alert": "service" },
            { "id": "b", "type": "pump" },
            { "id": "c", "type": "pump.old" },
            { "id": "d", "type": "pump.old" }
          ],
          "structure": { "series": [{ "atLeast": 1, "of": ["a", "b"] }, { "paths": [["a", "c"], ["d"]] }] },
          "isolation": [{ "trigger": "a", "dependents": ["b"] }, { "trigger": "c", "dependents": ["a", "d"] }],
          "mission": { "duration": { "distribution": "uniform", "min": 80, "max": 120 } },
          "break": { "duration": 8 },
          "objective": "minCost",
          "minReliability": 0.07,
          "assumed": {
            "structure": "All are needed.",
            "minReliability": "A guess.",
            "types.pump.lifetime": "Few failures.",
            "types.pump.actions.service.cost": "No order has a cost.",
            "types.pump.old.lifetime": "No failure."
          }
        }
        """;

    public static Place Pump => Place.Types["pump"];

    public static Place At(params object[] steps) => Place.Root.Then(steps);

    /// <summary>As the form does: through the field that shows that place.</summary>
    public static void Type(this DesignDraft draft, Place place, string text)
    {
        var field = PlaceWords.FieldAt(draft.Tree!, place)!;
        var owner = Place.Root.Then(place.Steps[..^field.Path.Length]);
        draft.Edit(tree => field.Write(tree, owner, text), place);
    }

    public static void Choose(this DesignDraft draft, Place owner, VariantSet set, string label) =>
        draft.Edit(tree => set.Choose(tree, owner, set.Variants.Single(each => each.Label == label), []));

    /// <summary>With single quotation marks, to be read easily in a test.</summary>
    public static string Shown(this JsonNode? node) => node?.ToJsonString().Replace('"', '\'') ?? "nothing";

    public static string Shown(this DesignDraft draft, params object[] steps) => At(steps).In(draft.Tree).Shown();
}
