using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Rewrites a structure as a series of as many factors as it can find, so that one power supply does not tie all its
/// consumers together.
/// </summary>
/// <remarks>
/// Gates that are written alike become one. A gate that the system cannot do without becomes a factor, and is taken to
/// work wherever else it appears. That can uncover more factors, so it is repeated.
/// </remarks>
internal sealed class SeriesFactors(SolveEffort effort)
{
    // These keep the work in step with the structure's size. A factor that is missed only makes a stage larger.
    private const int MaxRounds = 8;
    private const int MaxEssentialsOfAGate = 256;

    private readonly HashSet<Gate> distinct = new(new WrittenAlike());

    /// <summary>
    /// A series that works exactly when the gate does. Components that cannot matter may be left out.
    /// </summary>
    public Gate Of(Gate whole)
    {
        var series = Rewritten([whole], factors: []);
        for (var round = 0; round < MaxRounds; round++)
        {
            var shared = series.Shared();
            var factors = Opened([.. series.Parts.Concat(Essentials(series, shared))]);
            if (!factors.Exists(shared.Contains) && factors.Count == Opened(series.Parts).Count)
            {
                break;
            }

            series = Rewritten([.. factors.Where(factor => !factor.IsSeries)], [.. factors]);
        }

        Gate[] parts = [.. Opened(series.Parts).Where(factor => !factor.IsSeries)];
        return new Gate(parts.Length, parts);
    }

    // These gates, and the parts of any series among them, however deep.
    private static List<Gate> Opened(Gate[] gates) =>
        new Gate(gates.Length, gates).BottomUp(gate => gate.IsSeries)[..^1];

    // The shared gates whose failure alone fails a part of the series.
    private IEnumerable<Gate> Essentials(Gate series, HashSet<Gate> shared)
    {
        var below = new Dictionary<Gate, Gate[]>();
        foreach (var gate in series.BottomUp().Where(gate => gate.Component < 0))
        {
            var spare = gate.Parts.Length - gate.Needed;
            var counts = gate.Parts.SelectMany(Within).CountBy(each => each);
            below[gate] =
            [
                .. counts.Where(each => each.Value > spare).Select(each => each.Key).Take(MaxEssentialsOfAGate),
            ];
        }

        return Opened(series.Parts).Where(factor => !factor.IsSeries).SelectMany(Within);

        IEnumerable<Gate> Within(Gate gate)
        {
            var essentials = below.GetValueOrDefault(gate, []);
            effort.Spend(10 + (5 * essentials.Length));
            return shared.Contains(gate) ? essentials.Prepend(gate) : essentials;
        }
    }

    // The series of these gates, in each of which the factors below it work.
    private Gate Rewritten(Gate[] gates, HashSet<Gate> factors)
    {
        var rewritten = new Dictionary<Gate, Gate?>();
        foreach (var gate in new Gate(gates.Length, gates).BottomUp()[..^1])
        {
            effort.Spend(20 * (1 + gate.Parts.Length));
            Gate[] open = [.. gate.Parts.Where(part => !factors.Contains(part)).Select(Result).OfType<Gate>()];
            rewritten[gate] = gate.Component >= 0 ? gate : Vote(gate.Needed - (gate.Parts.Length - open.Length), open);
        }

        Gate[] parts = [.. gates.Select(Result).OfType<Gate>().Distinct()];
        return new Gate(parts.Length, parts);

        Gate? Result(Gate gate) => rewritten[gate];
    }

    // Null for a vote that is sure to pass.
    private Gate? Vote(int needed, Gate[] parts)
    {
        if (needed <= 0)
        {
            return null;
        }

        var isSeries = needed == parts.Length;
        parts = isSeries || needed == 1 ? [.. parts.Distinct()] : parts;
        if (parts is [var only])
        {
            return only;
        }

        var gate = new Gate(isSeries ? parts.Length : needed, parts);
        return distinct.Add(gate) || !distinct.TryGetValue(gate, out var earlier) ? gate : earlier;
    }

    private sealed class WrittenAlike : IEqualityComparer<Gate>
    {
        // The order of the parts is of no account, and in a vote a part may stand twice.
        public bool Equals(Gate? x, Gate? y) =>
            x!.Needed == y!.Needed && x.Parts.Length == y.Parts.Length && !Counts(x).Except(Counts(y)).Any();

        public int GetHashCode(Gate obj) =>
            obj.Parts.Aggregate(obj.Needed, (sum, part) => sum + RuntimeHelpers.GetHashCode(part));

        private static IEnumerable<(Gate, int)> Counts(Gate gate) =>
            gate.Parts.CountBy(part => part).Select(each => (each.Key, each.Value));
    }
}
