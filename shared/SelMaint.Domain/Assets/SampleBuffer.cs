using SelMaint.Domain.Components;

namespace SelMaint.Domain.Assets;

/// <summary>
/// The samples that an asset's components have not been given yet. They are chained through one list without
/// references, which costs the garbage collector nothing however long they wait. Every checkpoint takes them all, and
/// so bounds the list.
/// </summary>
internal sealed class SampleBuffer(int components)
{
    private readonly List<(CovariateSample Sample, int Previous)> chain = [];
    private readonly (int Last, int Count)[] ends = new (int, int)[components];
    private int waiting;

    public void Add(int position, CovariateSample sample)
    {
        var (last, count) = ends[position];
        ends[position] = (chain.Count, count + 1);
        chain.Add((sample, last));
        waiting++;
    }

    /// <summary>Removes one component's samples, and returns them oldest first.</summary>
    public CovariateSample[] Take(int position)
    {
        var (link, count) = ends[position];
        CovariateSample[] samples = count == 0 ? [] : new CovariateSample[count];
        for (var i = count - 1; i >= 0; i--)
        {
            samples[i] = chain[link].Sample;
            link = chain[link].Previous;
        }

        ends[position] = default;
        waiting -= count;
        if (waiting == 0)
        {
            chain.Clear();
        }

        return samples;
    }
}
