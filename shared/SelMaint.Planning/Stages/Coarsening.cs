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
/// Shortens a list to one choice for each cell of a grid in cost, load, value and deferred alerts, which is finest near
/// the least of each.
/// </summary>
internal static class Coarsening
{
    // Stands for infinity in a sum of risks, so that the choice's other values still place it. Any number well above
    // a probability would do.
    private const double ValueOfCertainFailure = 10;

    /// <param name="sorted">The choices' numbers in order of cost, which the result keeps.</param>
    public static void Apply(
        ChoiceList list,
        ReadOnlySpan<int> sorted,
        int most,
        Shortening how,
        ChoiceList into,
        SolveEffort effort
    )
    {
        var places = Places(list, sorted);
        var cells = new Dictionary<(long, long, long, long), int>(most + 1);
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

            if (cells.Count > most)
            {
                tooFine = middle;
            }
            else
            {
                shift = middle;
            }
            effort.Spend(3 * places.Length);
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
                var choice = list.Choices[sorted[index]];
                into.Choices[cell].Load = Math.Min(into.Choices[cell].Load, choice.Load);
                into.Choices[cell].Deferred = Math.Min(into.Choices[cell].Deferred, choice.Deferred);
                for (var value = 0; value < values.Length; value++)
                {
                    into.ValuesOf(cell)[value] = Math.Min(into.ValuesOf(cell)[value], values[value]);
                }
            }
        }
    }

    // The leading bits of a positive double are its place on a logarithmic scale.
    private static (long, long, long, long) Cell(Place place, int shift) =>
        (
            BitConverter.DoubleToInt64Bits(place.Cost) >> shift,
            BitConverter.DoubleToInt64Bits(place.Load) >> shift,
            BitConverter.DoubleToInt64Bits(place.Value) >> shift,
            BitConverter.DoubleToInt64Bits(place.Deferred) >> shift
        );

    // Each choice's distance from the least of every figure.
    private static Place[] Places(ChoiceList list, ReadOnlySpan<int> sorted)
    {
        var places = new Place[sorted.Length];
        var least = new Place(double.MaxValue, double.MaxValue, double.MaxValue, double.MaxValue);
        for (var index = 0; index < places.Length; index++)
        {
            var choice = list.Choices[sorted[index]];
            var sum = 0.0;
            foreach (var value in list.ValuesOf(sorted[index]))
            {
                sum += double.IsFinite(value) ? value : ValueOfCertainFailure;
            }

            places[index] = new(choice.Cost, choice.Load, sum, choice.Deferred);
            least = new(
                Math.Min(least.Cost, choice.Cost),
                Math.Min(least.Load, choice.Load),
                Math.Min(least.Value, sum),
                Math.Min(least.Deferred, choice.Deferred)
            );
        }

        return Array.ConvertAll(places, place => new Place(
            place.Cost - least.Cost,
            place.Load - least.Load,
            place.Value - least.Value,
            place.Deferred - least.Deferred
        ));
    }

    private readonly record struct Place(double Cost, double Load, double Value, double Deferred);
}
