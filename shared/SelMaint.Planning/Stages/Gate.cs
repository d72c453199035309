namespace SelMaint.Planning.Stages;

/// <summary>
/// A node of the structure as the search sees it: a component, or a vote that needs so many of its parts. One that
/// needs none always works.
/// </summary>
internal sealed class Gate
{
    public Gate(int component)
    {
        Component = component;
        Parts = [];
    }

    public Gate(int needed, Gate[] parts)
    {
        Needed = needed;
        Parts = parts;
    }

    /// <summary>Negative for a vote.</summary>
    public int Component { get; } = -1;

    public int Needed { get; }

    public Gate[] Parts { get; }

    public bool IsSeries => Component < 0 && Needed == Parts.Length;

    public bool IsParallel => Needed == 1;

    /// <summary>
    /// How often each link occurs below, for the links that also occur elsewhere. Null if the gate is independent of
    /// the rest.
    /// </summary>
    public Dictionary<int, int>? OpenLinks { get; set; }

    /// <summary>A vote, with any series in a series and any parallel in a parallel dissolved.</summary>
    public static Gate Vote(int needed, Gate[] parts)
    {
        var series = needed == parts.Length;
        if (series && needed == 1)
        {
            return parts[0];
        }

        if (
            (series || needed == 1)
            && Array.Exists(parts, series ? static part => part.IsSeries : static part => part.IsParallel)
        )
        {
            parts = [.. parts.SelectMany(part => (series ? part.IsSeries : part.IsParallel) ? part.Parts : [part])];
        }

        return new(series ? parts.Length : needed, parts);
    }

    public void Count(int[] appearances)
    {
        if (Component >= 0)
        {
            appearances[Component]++;
        }

        foreach (var part in Parts)
        {
            part.Count(appearances);
        }
    }

    /// <summary>Components whose failure alone fails the gate.</summary>
    public int[] Essentials() =>
        Component >= 0
            ? [Component]
            :
            [
                .. Parts
                    .SelectMany(part => part.Essentials())
                    .CountBy(each => each)
                    .Where(each => each.Value > Parts.Length - Needed)
                    .Select(each => each.Key),
            ];

    /// <summary>
    /// The gate given that some components work; null if nothing is left of it. Parts that no longer matter stay.
    /// </summary>
    public Gate? Without(bool[] working)
    {
        if (Component >= 0)
        {
            return working[Component] ? null : this;
        }

        Gate[] rest = [.. Parts.Select(part => part.Without(working)).OfType<Gate>()];
        return rest.Length == 0 ? null : Vote(Math.Max(0, Needed - (Parts.Length - rest.Length)), rest);
    }
}
