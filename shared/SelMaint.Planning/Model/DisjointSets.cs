namespace SelMaint.Planning.Model;

/// <summary>Union–find over the numbers from 0. A set is named by its least member.</summary>
internal sealed class DisjointSets
{
    private readonly int[] parents;

    public DisjointSets(int count) => parents = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (parents[member] != member)
        {
            parents[member] = parents[parents[member]];
            member = parents[member];
        }

        return member;
    }

    public void Join(int one, int other)
    {
        var oneSet = Find(one);
        var otherSet = Find(other);
        parents[Math.Max(oneSet, otherSet)] = Math.Min(oneSet, otherSet);
    }

    /// <summary>Groups items so that any two with a link in common are together, keeping their order.</summary>
    public static List<List<T>> Connected<T, TLink>(T[] items, Func<T, IEnumerable<TLink>> links)
        where TLink : notnull
    {
        var sets = new DisjointSets(items.Length);
        var firstWith = new Dictionary<TLink, int>();
        for (var item = 0; item < items.Length; item++)
        {
            foreach (var link in links(items[item]))
            {
                sets.Join(item, firstWith.TryAdd(link, item) ? item : firstWith[link]);
            }
        }

        var groups = new List<List<T>>();
        var groupOf = new List<T>[items.Length];
        for (var item = 0; item < items.Length; item++)
        {
            if (sets.Find(item) == item)
            {
                groupOf[item] = [];
                groups.Add(groupOf[item]);
            }

            groupOf[sets.Find(item)].Add(items[item]);
        }

        return groups;
    }
}
