using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Merges independent gates that always appear together, and only in series or only in parallel. The thirty parts of a
/// train on a shared supply are then one input of the decision diagram, and not thirty.
/// </summary>
internal static class TwinInputs
{
    // A merge can make new twins one level up. Later rounds gain little, and each takes a pass over the gates.
    private const int MaxRounds = 8;

    /// <param name="whole">Its inputs are components and the gates that are not linked.</param>
    public static Gate Merge(Gate whole, SolveEffort effort)
    {
        for (var round = 0; round < MaxRounds; round++)
        {
            var inner = whole
                .BottomUp(gate => gate.IsLinked)
                .FindAll(gate => gate is { IsLinked: true, Component: < 0 });
            effort.Spend(30L * inner.Sum(gate => gate.Parts.Length));
            var replacements = Replacements(inner);
            if (replacements.Count == 0)
            {
                break;
            }

            foreach (var gate in inner)
            {
                Gate[] parts =
                [
                    .. gate.Parts.Select(part => replacements.GetValueOrDefault(part, part)).OfType<Gate>(),
                ];
                parts = gate.IsSeries || gate.IsParallel ? [.. parts.Distinct()] : parts;
                replacements[gate] =
                    parts is [var only] && gate.Needed > 0 && gate != whole
                        ? only
                        : new Gate(gate.IsSeries ? parts.Length : gate.Needed, parts) { IsLinked = true };
            }

            whole = replacements[whole]!;
        }

        return whole;
    }

    // The first of some twins gives way to the gate of them all, and the others to nothing.
    private static Dictionary<Gate, Gate?> Replacements(List<Gate> inner)
    {
        var replacements = new Dictionary<Gate, Gate?>();
        var twins = inner
            .Index()
            .SelectMany(parent => parent.Item.Parts.Where(part => !part.IsLinked), (parent, part) => (parent, part))
            .GroupBy(edge => edge.part, edge => edge.parent)
            .Where(parents => parents.All(each => each.Item.IsSeries) || parents.All(each => each.Item.IsParallel))
            .GroupBy(parents => string.Join(' ', parents.Select(each => each.Index)))
            .Where(group => group.Skip(1).Any());
        foreach (var group in twins)
        {
            var inSeries = group.First().First().Item.IsSeries;
            Gate[] members = [.. group.Select(parents => parents.Key)];
            Gate[] parts =
            [
                .. members.SelectMany(member =>
                    (inSeries ? member.IsSeries : member.IsParallel) ? member.Parts : [member]
                ),
            ];
            Array.ForEach(members, member => replacements[member] = null);
            replacements[members[0]] = new Gate(inSeries ? parts.Length : 1, parts);
        }

        return replacements;
    }
}
