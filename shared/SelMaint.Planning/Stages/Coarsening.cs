using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>How a list that has grown too long is shortened.</summary>
internal enum Shortening
{
    /// <summary>
    /// Keep the cheapest choice of each cell. Every plan from such lists is real, but the best may be lost.
    /// </summary>
    Sample,

    /// <summary>
    /// Keep the best of every figure in each cell. No real plan beats the best from such lists, so that is a bound.
    /// </summary>
    Idealise,
}

/// <summary>
/// Shortens a list to one choice for each cell of a grid in cost, load and value that is finest near the least of each.
/// </summary>
internal static class Coarsening
{
    /// <param name="sorted">The choices' numbers in order of cost, which the result keeps.</param>
    public static void Apply(
        ChoiceList list,
        ReadOnlySpan<int> sorted,
        int most,
        Shortening how,
        ChoiceList into,
        WorkMeter meter
    )
    {
        var places = Places(list, sorted);
        var cells = new Dictionary<(long, long, long), int>(most + 1);
        var tooFine = 30;
        var shift = 63;
        while (shift - tooFine > 1)
        {
            var middle = (tooFine + shift) / 2;
            cells.Clear();
            for (var index = 0; index < places.Length && cells.Count <= most; index++)
            {
                cells.TryAdd(Cell(places[index], middle), 0);
            }

            (tooFine, shift) = cells.Count > most ? (middle, shift) : (tooFine, middle);
            meter.Spend(3 * places.Length);
        }

        cells.Clear();
        into.Clear(most, list.Width);
        for (var index = 0; index < places.Length; index++)
        {
            var values = list.ValuesOf(sorted[index]);
            if (cells.TryAdd(Cell(places[index], shift), into.Count))
            {
                values.CopyTo(into.Add(list.Choices[sorted[index]]));
            }
            else if (how == Shortening.Idealise)
            {
                var cell = cells[Cell(places[index], shift)];
                into.Choices[cell].Load = Math.Min(into.Choices[cell].Load, list.Choices[sorted[index]].Load);
                for (var value = 0; value < values.Length; value++)
                {
                    into.ValuesOf(cell)[value] = Math.Min(into.ValuesOf(cell)[value], values[value]);
                }
            }
        }
    }

    // The leading bits of a positive double are its place on a logarithmic scale.
    private static (long, long, long) Cell((double Cost, double Load, double Value) place, int shift) =>
        (
            BitConverter.DoubleToInt64Bits(place.Cost) >> shift,
            BitConverter.DoubleToInt64Bits(place.Load) >> shift,
            BitConverter.DoubleToInt64Bits(place.Value) >> shift
        );

    private static (double Cost, double Load, double Value)[] Places(ChoiceList list, ReadOnlySpan<int> sorted)
    {
        var places = new (double Cost, double Load, double Value)[sorted.Length];
        var least = (Cost: double.MaxValue, Load: double.MaxValue, Value: double.MaxValue);
        for (var index = 0; index < places.Length; index++)
        {
            var choice = list.Choices[sorted[index]];
            var sum = 0.0;
            foreach (var value in list.ValuesOf(sorted[index]))
            {
                sum += double.IsFinite(value) ? value : 10;
            }

            places[index] = (choice.Cost, choice.Load, sum);
            least = (Math.Min(least.Cost, choice.Cost), Math.Min(least.Load, choice.Load), Math.Min(least.Value, sum));
        }

        return Array.ConvertAll(places, place =>
            (place.Cost - least.Cost, place.Load - least.Load, place.Value - least.Value)
        );
    }
}
