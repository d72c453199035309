namespace SelMaint.Planning.Model;

/// <summary>
/// The hazards of single components. Fleets have many that are alike, and some hazards are integrals, so recent ones
/// are remembered.
/// </summary>
internal sealed class HazardMemory(int components)
{
    private const int MaxIntegrals = 500_000;

    private readonly (Wear Wear, double Length, double Hazard)[] recent = new (Wear, double, double)[
        1 << Math.Clamp(int.Log2(components) + 1, 4, 10)
    ];
    private readonly Dictionary<(Wear, double), (double, double)> races = [];
    private readonly Dictionary<(Wear, DurationLaw), double> averages = [];

    /// <inheritdoc cref="Wear.Hazard(double)"/>
    public double Hazard(Wear wear, double length, WorkMeter meter)
    {
        meter.Spend(15);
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
    public double Average(Wear wear, DurationLaw mission, WorkMeter meter)
    {
        if (!averages.TryGetValue((wear, mission), out var hazard))
        {
            hazard = LengthRule.Average(mission, length => Hazard(wear, length, meter), wear.LastsAtMost);
            Remember(averages, (wear, mission), hazard);
        }

        return hazard;
    }

    /// <summary>The chances of a propagating component that nothing isolates.</summary>
    public (double HazardIfHarmless, double Fatal) Alone(Wear wear, double length, WorkMeter meter)
    {
        if (!races.TryGetValue((wear, length), out var chances))
        {
            var course = new RaceGrid([wear], length, meter).Follow(wear);
            chances = (course.HazardIfHarmless, course.Fatal[^1]);
            Remember(races, (wear, length), chances);
        }

        return chances;
    }

    private static void Remember<TKey, TValue>(Dictionary<TKey, TValue> memory, TKey key, TValue value)
        where TKey : notnull
    {
        if (memory.Count < MaxIntegrals)
        {
            memory[key] = value;
        }
    }
}
