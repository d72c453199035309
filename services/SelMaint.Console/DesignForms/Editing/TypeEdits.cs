using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>
/// Adds, renames and removes types and their actions, limits and sensors, together with everything that names them.
/// No figure is made up: what is new has its figures blank.
/// </summary>
internal static class TypeEdits
{
    /// <returns>Its name.</returns>
    public static string Add(JsonObject design, string typed)
    {
        var name = Nodes.NewName(typed, "a type", design["types"].Keys());
        var lifetime = new JsonObject
        {
            ["distribution"] = "weibull",
            ["shape"] = "",
            ["scale"] = "",
        };
        Place.Types[name].Set(design, new JsonObject { ["lifetime"] = lifetime });
        AddAction(design, Place.Types[name]);
        return name;
    }

    /// <returns>The copy's name.</returns>
    public static string Copy(JsonObject design, string type)
    {
        var name = Nodes.NewName(Nodes.FreeName(type, design["types"].Keys()), "a type", []);
        Place.Types[name].Set(design, Place.Types[type].In(design)?.DeepClone() ?? new JsonObject());
        return name;
    }

    public static void Rename(JsonObject design, string type, string typed)
    {
        var name = Nodes.NewName(typed, "a type", design["types"].Keys().Except([type]));
        Assumptions.Rename(design, Place.Types[type], name);
        ComponentsOf(design, type).ForEach(component => component["type"] = name);
        design["types"].RenameField(type, name);
    }

    public static void Remove(JsonObject design, string type)
    {
        if (ComponentsOf(design, type) is [var user, ..])
        {
            throw new FormException($"{user.Text("id")} is of this type. Remove it or change its type first.");
        }

        Assumptions.DropWithin(design, Place.Types[type]);
        Place.Types[type].Remove(design);
    }

    public static List<JsonNode> ComponentsOf(JsonObject design, string type) =>
        design.Items("components").FindAll(component => component.Text("type") == type);

    /// <summary>A type's first action is a replacement.</summary>
    public static void AddAction(JsonObject design, Place type)
    {
        var actions = type["actions"].ListIn(design);
        var action = new JsonObject
        {
            ["id"] = Nodes.FreeName(actions.Count == 0 ? "replace" : "service", actions.Ids()),
            ["cost"] = "",
            ["duration"] = "",
        };
        if (actions.Count == 0)
        {
            action["renews"] = true;
        }

        actions.Add(action);
    }

    public static void AddLimit(JsonObject design, Place type)
    {
        var limits = type["limits"].ListIn(design);
        limits.Add(new JsonObject { ["id"] = Nodes.FreeName("life", limits.Ids()), ["usage"] = "" });
    }

    public static void AddSensor(JsonObject design, Place type)
    {
        var sensors = type["covariates"].ListIn(design);
        var name = Nodes.FreeName("sensor", sensors.Ids("sensor"));
        sensors.Add(
            new JsonObject
            {
                ["sensor"] = name,
                ["coefficient"] = "",
                ["baseline"] = "",
            }
        );
    }

    /// <summary>One name may stand twice: for working components and for failed ones.</summary>
    public static void RenameAction(JsonObject design, Place place, string typed)
    {
        var action = place.In(design)!;
        var type = place.Parent.Parent.In(design)!;
        var others = type.Items("actions").FindAll(other => other != action);
        var rivals = others.Where(other =>
            (action.Text("on"), other.Text("on")) is not (("working", "failed") or ("failed", "working"))
        );
        var name = Nodes.NewName(typed, "an action", rivals.Select(rival => rival.Text("id") ?? ""));
        if (name == Component.NoAction)
        {
            throw new FormException($"“{name}” means leaving a component alone, so no action can have that name.");
        }

        var old = action.Text("id");
        Assumptions.Rename(design, place, name);
        action["id"] = name;
        if (old is null || old == name)
        {
            return;
        }

        var staysInUse = others.Exists(other => other.Text("id") == old);
        var allowed = ComponentsOf(design, type.GetPropertyName()).Select(component => component.Field("allow"));
        foreach (
            var names in type.Items("limits")
                .Select(limit => limit.Field("resetBy"))
                .Concat(allowed)
                .OfType<JsonArray>()
        )
        {
            if (names.Items().Exists(each => each.Text() == old) && !names.Items().Exists(each => each.Text() == name))
            {
                names.Insert(names.IndexOf(names.First(each => each.Text() == old)), name);
            }

            names.RemoveAll(each => each.Text() == old && !staysInUse);
        }

        if (GoalOf(type) is { } goal && goal.Text("service") == old && !(staysInUse && action.Text("on") == "failed"))
        {
            goal["service"] = name;
        }
    }

    public static void RenameLimit(JsonObject design, Place limit, string typed)
    {
        var old = limit.In(design).Text("id") ?? "";
        var name = Nodes.NewName(typed, "a limit", limit.Parent.In(design).Ids().Except([old]));
        Assumptions.Rename(design, limit, name);
        limit["id"].Set(design, name);
        ComponentsOf(design, (string)limit.Steps[1]).ForEach(component => component["used"].RenameField(old, name));
    }

    public static void RenameSensor(JsonObject design, Place sensor, string typed)
    {
        var others = sensor.Parent.In(design).Ids("sensor").Where(each => each != sensor.In(design).Text("sensor"));
        var name = Nodes.NewName(typed, "a sensor", others);
        Assumptions.Rename(design, sensor, name);
        sensor["sensor"].Set(design, name);
    }

    /// <summary>Removes an action, a limit or a sensor.</summary>
    public static void RemoveItem(JsonObject design, Place item)
    {
        var type = item.Parent.Parent.In(design)!;
        item.Remove(design);
        if (item.Steps[^2] is not "actions" && item.Parent.In(design) is JsonArray { Count: 0 })
        {
            item.Parent.Remove(design);
        }

        var actions = type["actions"].Ids();
        foreach (var names in type.Items("limits").Select(limit => limit.Field("resetBy")).OfType<JsonArray>())
        {
            names.RemoveAll(each => !actions.Contains(each.Text()!));
        }

        if (GoalOf(type) is { } goal && !actions.Contains(goal.Text("service")!))
        {
            goal.Remove("service");
        }

        ComponentsOf(design, type.GetPropertyName()).ForEach(component => DropUnknownNames(component, type));
    }

    /// <summary>A component that may then get no action is left alone, as the fleet would have it.</summary>
    public static void DropUnknownNames(JsonNode component, JsonNode type)
    {
        if (component["allow"] is JsonArray allowed)
        {
            var known = type.Field("actions").Ids().Append(Component.NoAction);
            if (allowed.RemoveAll(each => !known.Contains(each.Text())) > 0 && allowed.Count == 0)
            {
                allowed.Add(JsonValue.Create(Component.NoAction));
            }
        }

        foreach (var limit in component["used"].Keys().Except(type.Field("limits").Ids()))
        {
            component["used"]!.AsObject().Remove(limit);
        }
    }

    private static JsonObject? GoalOf(JsonNode type) => type.Field("policy").Field("optimise") as JsonObject;
}
