using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Editing;

namespace SelMaint.Console.DesignForms.Fields;

/// <summary>One form that a part of a design can take, with the fields that it then has.</summary>
internal sealed record Variant(string Label, params DesignField[] Fields)
{
    /// <summary>The field and value that say so. Without them, its first required field being there says so.</summary>
    public (DesignField Field, string Value)? Marker { get; init; }

    public string? Hint { get; init; }
}

/// <summary>A choice that decides which fields there are, such as a lifetime's family.</summary>
public sealed class VariantSet
{
    /// <param name="path">Dotted, from its owner. Empty if the variants' fields stand in the owner itself.</param>
    internal VariantSet(string path, string label, params Variant[] variants)
    {
        Path = path.Split('.', StringSplitOptions.RemoveEmptyEntries);
        Label = label;
        Variants = variants;
    }

    internal string[] Path { get; }

    internal string Label { get; }

    internal Variant[] Variants { get; }

    /// <summary>Whether a field that two variants have means the same in both, and so keeps its value.</summary>
    internal bool SharesFields { get; init; } = true;

    internal IEnumerable<DesignField> Fields => Variants.SelectMany(variant => variant.Fields);

    /// <summary>Of several that fit, the last. Null if the design has none of them.</summary>
    internal Variant? ChosenIn(JsonObject design, Place owner)
    {
        return Variants.LastOrDefault(variant =>
            variant.Marker is var (field, value) && field.Read(design, owner) == value
        )
            ?? Variants.LastOrDefault(variant => variant.Marker is null && HasValue(design, owner, Sign(variant)))
            ?? Variants.FirstOrDefault(variant => variant.Marker is null && Sign(variant) is null);

        static DesignField? Sign(Variant variant) => Array.Find(variant.Fields, field => field.IsRequired);
    }

    /// <param name="remembered">
    /// What this owner's variants held when they were last left, so that trying one loses nothing. Kept up to date.
    /// </param>
    internal void Choose(JsonObject design, Place owner, Variant chosen, Dictionary<Variant, JsonNode?[]> remembered)
    {
        if (ChosenIn(design, owner) is { } left)
        {
            remembered[left] = [.. left.Fields.Select(field => owner.Then(field.Path).In(design)?.DeepClone())];
        }

        var markers = Variants.Select(variant => variant.Marker?.Field).OfType<DesignField>();
        var kept = chosen.Fields.Where(field => SharesFields && !field.IsRare).ToList();
        var dropped = Fields
            .Concat(markers)
            .Where(field => !kept.Exists(each => each.Path.SequenceEqual(field.Path)))
            .ToList();
        foreach (var field in dropped.Where(field => HasValue(design, owner, field)))
        {
            owner.Then(field.Path).Remove(design);
        }

        if (chosen.Marker is var (marker, value))
        {
            marker.Write(design, owner, value);
        }

        foreach (var (index, field) in chosen.Fields.Index().Where(each => !HasValue(design, owner, each.Item)))
        {
            if (
                (remembered.GetValueOrDefault(chosen)?[index]?.DeepClone() ?? (field.IsRequired ? "" : null)) is
                { } start
            )
            {
                owner.Then(field.Path).Set(design, start);
            }
        }

        dropped.ForEach(field => field.DropEmptyObjects(design, owner));
    }

    // Where a plain number stands in one variant, another has an object.
    private static bool HasValue(JsonObject design, Place owner, DesignField? field) =>
        field is not null && owner.Then(field.Path).In(design) is not (null or JsonObject);
}
