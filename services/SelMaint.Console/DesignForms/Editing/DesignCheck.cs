using System.Text;
using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Fields;
using SelMaint.Console.Models;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.DesignForms.Editing;

/// <param name="IsUnfinished">Whether something has yet to be filled in, as opposed to being wrong.</param>
internal sealed record Fault(Place Place, string Words, bool IsUnfinished);

/// <summary>
/// Finds what is wrong with a design, by the design's own reader. That stops at its first error, so it is also given
/// each type and each setting alone, inside a design that is otherwise sound.
/// </summary>
internal static class DesignCheck
{
    private const string TypeName = "type";

    private const string Sound = """
        {
          "types": { "type": { "lifetime": { "distribution": "exponential", "mean": 1 }, "actions": [] } },
          "components": [{ "id": "part", "type": "type" }],
          "structure": "part",
          "mission": { "duration": 1 },
          "objective": "minCost"
        }
        """;

    private static readonly string[] Drawn = ["id", "type", "age", "working", "hazardFactor", "conditionFactor"];

    private static readonly string[] Settings =
    [
        "usage",
        "currency",
        "mission",
        "break",
        "breakEveryDays",
        "costs",
        "objective",
        "minReliability",
        "budget",
    ];

    /// <param name="errors">Those of the whole design.</param>
    public static List<Fault> FaultsIn(JsonObject design, IReadOnlyList<InputError> errors)
    {
        if (errors is [])
        {
            return [];
        }

        var types = design["types"].Keys().Select(name => Place.Types[name]);
        var ofTypes = types.SelectMany(type => Alone(design, type, Place.Types[TypeName])).ToList();
        var ofSettings = Settings.SelectMany(name => Alone(design, Place.Root[name], Place.Root[name]));

        // The reader shortens long names in its places, so a type's error is taken from that type alone.
        var ofWhole = errors
            .Select(error => (Place: Place.Named(error.Place, design), error.Cause))
            .Where(error => ofTypes is [] || !Place.Types.Contains(error.Place));
        return
        [
            .. ofTypes
                .Concat(ofWhole)
                .Concat(ofSettings)
                .DistinctBy(error => error.Place.Key)
                .Select(error => FaultWords.Of(design, error.Place, error.Cause)),
        ];
    }

    /// <summary>The structure, its components, their lifetimes and the mission. Null if they are faulty.</summary>
    public static Problem? DrawablePartOf(JsonObject design)
    {
        var rows = Structures.RowsInUse(design);
        var placed = Structures.Mentions(rows).Select(node => node.Text()).ToHashSet();
        var components = design.Items("components").FindAll(component => placed.Contains(component.Text("id")));
        var part = new JsonObject
        {
            ["components"] = new JsonArray([.. components.Select(each => Only(each, Drawn))]),
            ["structure"] = design["structure"]?.DeepClone(),
            ["mission"] = Only(design["mission"], "duration"),
            ["objective"] = "minCost",
        };
        foreach (var block in rows.Where(row => row is { Depth: 0, Block: not null }))
        {
            block.Place.Set(part, block.Node.DeepClone());
        }

        foreach (var name in components.Select(component => component.Text("type")).OfType<string>().Distinct())
        {
            var type = Only(Place.Types[name].In(design), "lifetime", "propagatedLifetime");
            type["actions"] = new JsonArray();
            Place.Types[name].Set(part, type);
        }

        return Read(part).Problem;
    }

    private static JsonObject Only(JsonNode? node, params string[] fields) =>
        new(fields.Select(field => KeyValuePair.Create(field, node.Field(field)?.DeepClone())));

    private static IEnumerable<(Place Place, string Cause)> Alone(JsonObject design, Place part, Place trial)
    {
        if (part.In(design) is not { } node)
        {
            return [];
        }

        var sound = JsonNode.Parse(Sound)!.AsObject();
        trial.Set(sound, node.DeepClone());
        var errors =
            from error in Read(sound).Errors
            let place = Place.Named(error.Place, sound)
            where trial.Contains(place)
            select (part.Then(place.Steps.Skip(trial.Steps.Length)), error.Cause);
        return errors;
    }

    private static (Problem? Problem, IReadOnlyList<InputError> Errors) Read(JsonObject design)
    {
        try
        {
            return (Problem.Parse(Encoding.UTF8.GetBytes(DesignText.Of(design))), []);
        }
        catch (InputException refused)
        {
            return (null, refused.Errors);
        }
    }
}
