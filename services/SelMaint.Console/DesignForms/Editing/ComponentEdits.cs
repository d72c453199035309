using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>Adds, renames and removes components, together with everything that names them.</summary>
internal static class ComponentEdits
{
    public const int MostAtOnce = 100;

    /// <summary>In series with all else. Several are numbered, and a type that is new is added too.</summary>
    /// <param name="type">The components' name, if empty.</param>
    public static void Add(JsonObject design, string name, string type, int count)
    {
        if (count is < 1 or > MostAtOnce)
        {
            throw new FormException($"Add from 1 to {MostAtOnce} at a time.");
        }

        var taken = design["components"].Ids();
        var stem = Nodes.NewName(name, "a component", count == 1 ? taken : []);
        var numbered = Enumerable.Range(1, taken.Count + count).Select(number => $"{stem}-{number}").Except(taken);
        var ids =
            count == 1 ? [stem] : numbered.Take(count).Select(id => Nodes.NewName(id, "a component", [])).ToList();
        var typeName = string.IsNullOrWhiteSpace(type) ? stem : type;
        typeName = design["types"].Keys().Find(each => each == typeName || each == typeName.Trim())
            ?? TypeEdits.Add(design, typeName);
        foreach (var id in ids)
        {
            Place.Components.ListIn(design).Add(new JsonObject { ["id"] = id, ["type"] = typeName });
            StructureEdits.PutInSeries(design, id);
        }
    }

    public static void Rename(JsonObject design, Place component, string typed)
    {
        var old = component.In(design).Text("id");
        var name = Nodes.NewName(typed, "a component", design["components"].Ids().Where(id => id != old));
        var triggers = design.Items("isolation").Select(entry => entry.Field("trigger")).OfType<JsonNode>();
        var dependents = design.Items("isolation").SelectMany(entry => entry.Items("dependents"));
        List<JsonNode> mentions = [.. Structures.Mentions(Structures.Outline(design)), .. triggers, .. dependents];
        Assumptions.Rename(design, component, name);
        component["id"].Set(design, name);

        // Where two had the same name, it stays with the other.
        if (old is not null && !design["components"].Ids().Contains(old))
        {
            mentions.FindAll(mention => mention.Text() == old).ForEach(mention => mention.GiveWayTo(name));
        }
    }

    public static void Remove(JsonObject design, Place component)
    {
        var id = component.In(design).Text("id");
        Assumptions.DropWithin(design, component);
        component.Remove(design);
        if (id is null || design["components"].Ids().Contains(id))
        {
            return;
        }

        StructureEdits.Forget(design, id);
        if (design["isolation"] is JsonArray isolation)
        {
            foreach (var dependents in isolation.Items().Select(entry => entry.Field("dependents")).OfType<JsonArray>())
            {
                dependents.RemoveAll(dependent => dependent.Text() == id);
            }

            isolation.RemoveAll(entry =>
                entry.Text("trigger") == id || entry.Field("dependents") is JsonArray { Count: 0 }
            );
        }
    }

    /// <summary>It forgets the actions and limits that its new type does not have.</summary>
    public static void ChangeType(JsonObject design, Place component, string type)
    {
        component["type"].Set(design, type);
        if (Place.Types[type].In(design) is { } known)
        {
            TypeEdits.DropUnknownNames(component.In(design)!, known);
        }
    }
}
