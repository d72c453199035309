using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Drops the choices that another beats or equals in cost, load, deferred alerts and every value. Choices are taken in
/// order of cost. Where only the load and one value are left to compare, a staircase of load against value decides each
/// in logarithmic time; otherwise each is compared with all that were kept.
/// </summary>
internal sealed class Dominance(bool tasksMatter, SolveEffort effort)
{
    private int[] order = [];
    private int[] spare = [];
    private double[] stepLoads = [];
    private double[] stepValues = [];

    /// <summary>Whether the choices of the present stage can differ in how many alerts they defer.</summary>
    public bool DeferralsDiffer { get; set; }

    /// <summary>
    /// The choices' numbers by cost and then load. Each run of <paramref name="run"/> choices is in that order already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Sort(ChoiceList list, int run)
    {
        var count = list.Count;
        var choices = list.Choices;
        if (order.Length < count)
        {
            order = new int[2 * count];
            spare = new int[2 * count];
            stepLoads = new double[2 * count];
            stepValues = new double[2 * count];
        }

        var from = order;
        var to = spare;
        for (var index = 0; index < count; index++)
        {
            from[index] = index;
        }

        for (; run < count; run *= 2)
        {
            for (var start = 0; start < count; start += 2 * run)
            {
                var middle = Math.Min(start + run, count);
                var end = Math.Min(start + (2 * run), count);
                var left = start;
                var right = middle;
                var next = start;
                while (left < middle && right < end)
                {
                    ref readonly var one = ref choices[from[left]];
                    ref readonly var other = ref choices[from[right]];

                    // Arithmetic takes the place of a branch that the processor could not predict.
                    var takesRight =
                        (other.Cost < one.Cost) | ((other.Cost == one.Cost) & (other.Load < one.Load)) ? 1 : 0;
                    to[next++] = from[left + (takesRight * (right - left))];
                    left += 1 - takesRight;
                    right += takesRight;
                }

                var rest = left < middle ? left : right;
                while (next < end)
                {
                    to[next++] = from[rest++];
                }
            }

            (from, to) = (to, from);
            effort.Spend(count / 2);
        }

        return from.AsSpan(0, count);
    }

    /// <summary>
    /// Copies the choices that are within the caps and not dominated. False if that was given up because too many are.
    /// </summary>
    public bool TryFilter(
        ChoiceList list,
        ReadOnlySpan<int> sorted,
        (double Cost, double Load) caps,
        int most,
        ChoiceList kept
    )
    {
        effort.Spend(2 * sorted.Length);
        if (IsQuick(list.Width))
        {
            FilterByStaircase(list, sorted, caps, kept.Clear(sorted.Length, 1));
            return true;
        }

        return TryFilterByPairs(list, sorted, caps, most, kept.Clear(Math.Min(sorted.Length, most + 1), list.Width));
    }

    public bool IsQuick(int width) => width == 1 && !tasksMatter && !DeferralsDiffer;

    // Where the tasks matter, a rival must have the same ones or none.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CanStandIn(in Choice rival, in Choice choice) =>
        (rival.Tasks == 0 || rival.Tasks == choice.Tasks) && rival.Deferred <= choice.Deferred;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool DifferOnlyInValues(in Choice one, in Choice other) =>
        one.Cost == other.Cost && one.Load == other.Load && one.Tasks == other.Tasks && one.Deferred == other.Deferred;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AllAtMost(double[] values, int first, ReadOnlySpan<double> others)
    {
        for (var index = 0; index < others.Length; index++)
        {
            if (values[first + index] > others[index])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FilterByStaircase(
        ChoiceList list,
        ReadOnlySpan<int> sorted,
        (double Cost, double Load) caps,
        ChoiceList kept
    )
    {
        // Along the steps the load rises and the value falls.
        var loads = stepLoads;
        var values = stepValues;
        var steps = 0;
        var count = 0;
        foreach (var index in sorted)
        {
            ref readonly var choice = ref list.Choices[index];
            var load = choice.Load;
            var value = list.Values[index];
            var heavier = 0;
            for (var span = steps; span > 1; span -= span / 2)
            {
                heavier += (span / 2) & -(loads[heavier + (span / 2) - 1] <= load ? 1 : 0);
            }

            heavier += steps > 0 && loads[heavier] <= load ? 1 : 0;
            if ((heavier > 0 && values[heavier - 1] <= value) || load > caps.Load || choice.Cost > caps.Cost)
            {
                continue;
            }

            var first = heavier > 0 && loads[heavier - 1] == load ? heavier - 1 : heavier;
            var end = heavier;
            while (end < steps && values[end] >= value)
            {
                end++;
            }

            if (end != first + 1 && end < steps)
            {
                loads.AsSpan(end, steps - end).CopyTo(loads.AsSpan(first + 1));
                values.AsSpan(end, steps - end).CopyTo(values.AsSpan(first + 1));
                effort.Spend((steps - end) / 32);
            }

            loads[first] = load;
            values[first] = value;
            steps += first + 1 - end;
            count -=
                count > 0 && kept.Choices[count - 1].Cost == choice.Cost && kept.Choices[count - 1].Load == load
                    ? 1
                    : 0;
            kept.Choices[count] = choice;
            kept.Values[count] = value;
            count++;
        }

        kept.Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFilterByPairs(
        ChoiceList list,
        ReadOnlySpan<int> sorted,
        (double Cost, double Load) caps,
        int most,
        ChoiceList kept
    )
    {
        var loads = stepLoads;
        var firsts = stepValues;
        var width = list.Width;
        foreach (var index in sorted)
        {
            ref readonly var choice = ref list.Choices[index];
            var values = list.ValuesOf(index);
            var first = width > 0 ? values[0] : 0;
            var rival = kept.Count;
            if (choice.Load > caps.Load || choice.Cost > caps.Cost)
            {
                continue;
            }

            do
            {
                rival = Vectors.LastAtMost(loads, choice.Load, firsts, first, 0, rival);
            } while (
                rival >= 0
                && !(CanStandIn(kept.Choices[rival], choice) && AllAtMost(kept.Values, rival * width, values))
            );

            effort.Spend(1 + ((kept.Count - rival) / 16));
            if (rival >= 0)
            {
                continue;
            }

            while (
                kept.Count > 0
                && DifferOnlyInValues(kept.Choices[kept.Count - 1], choice)
                && AllAtMost(list.Values, index * width, kept.ValuesOf(kept.Count - 1))
            )
            {
                kept.Count--;
            }

            loads[kept.Count] = choice.Load;
            firsts[kept.Count] = first;
            values.CopyTo(kept.Add(choice));
            if (kept.Count > most)
            {
                return false;
            }
        }

        return true;
    }
}
