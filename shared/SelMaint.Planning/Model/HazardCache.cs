namespace SelMaint.Planning.Model;

/// <summary>
/// The hazards of single components. Fleets have many that are alike, and some hazards are integrals, so recent ones
/// are remembered.
/// </summary>
internal sealed class HazardCache(int components)
{
    // Bounds the memory. Further ones are computed each time.
    private const int MaxIntegrals = 500_000;

    private readonly (WearState Wear, double Length, double Hazard)[] recent = new (WearState, double, double)[
        1 << Math.Clamp(int.Log2(components) + 1, 4, 10)
    ];
    private readonly Dictionary<(WearState, double), (double, double)> aloneChances = [];
    private readonly Dictionary<(WearState, DurationDistribution), double> averages = [];

    /// <inheritdoc cref="WearState.Hazard(double)"/>
    public double Hazard(WearState wear, double length, SolveEffort effort)
    {
        effort.Spend(15);
        ref var entry = ref recent[
            (int)Vectors.Hash(BitConverter.DoubleToUInt64Bits(length) + (ulong)wear.GetHashCode()) & (recent.Length - 1)
        ];
        if (entry.Wear != wear || entry.Length != length)
        {
            entry = (wear, length, wear.Hazard(length));
        }

        return entry.Hazard;
    }

    /// <summary>The hazard of a component that has a random mission to itself.</summary>
    public double Average(WearState wear, DurationDistribution mission, SolveEffort effort)
    {
        if (!averages.TryGetValue((wear, mission), out var hazard))
        {
            hazard = DurationQuadrature.Average(mission, length => Hazard(wear, length, effort), wear.LastsAtMost);
            Remember(averages, (wear, mission), hazard);
        }

        return hazard;
    }

    /// <summary>The chances of a propagating component that nothing isolates.</summary>
    public (double HazardIfHarmless, double Fatal) Alone(WearState wear, double length, SolveEffort effort)
    {
        if (!aloneChances.TryGetValue((wear, length), out var chances))
        {
            var curves = new TimeGrid([wear], length, effort).Follow(wear);
            chances = (curves.HazardIfHarmless, curves.Fatal[^1]);
            Remember(aloneChances, (wear, length), chances);
        }

        return chances;
    }

    private static void Remember<TKey, TValue>(Dictionary<TKey, TValue> cache, TKey key, TValue value)
        where TKey : notnull
    {
        if (cache.Count < MaxIntegrals)
        {
            cache[key] = value;
        }
    }
}
