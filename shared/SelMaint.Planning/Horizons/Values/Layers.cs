namespace SelMaint.Planning.Horizons;

/// <summary>
/// Tables of values by the number of missions that follow. Values change little with that number once it is large, so
/// only some are kept, and each serves the numbers up to the next.
/// </summary>
internal sealed class Layers
{
    /// <summary>Stands for the number of missions that follow in the long run.</summary>
    public const int Endless = int.MaxValue;

    /// <summary>A longer horizon has one table, as the long run has.</summary>
    public const int MostMissions = 200;

    private readonly List<(int Later, float[] Table)> kept = [];

    public long Size => kept.Sum(layer => (long)layer.Table.Length);

    /// <summary>The table for the whole horizon is kept, and those for 1, 2, 3, 4, 6, 8, 12, 16 and so on.</summary>
    public static bool IsKept(int later, int most) =>
        later == most || (most < MostMissions && (int.IsPow2(later) || (later % 3 == 0 && int.IsPow2(later / 3))));

    /// <summary>In rising order.</summary>
    public void Add(int later, float[] table) => kept.Add((later, table));

    public float[] For(int later)
    {
        var layer = kept.Count - 1;
        while (layer > 0 && kept[layer].Later > later)
        {
            layer--;
        }

        return kept[layer].Table;
    }
}
