using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>Rewrites a function as a smaller one with the same chance of working.</summary>
/// <param name="isJoint">
/// Whether a leaf's state is not independent of some other's, so that it must stay a leaf.
/// </param>
/// <param name="asLeaf">A leaf that stands for at least so many of some independent leaves.</param>
internal sealed class FunctionSimplifier(
    Func<StructureFunction, bool> isJoint,
    Func<int, StructureFunction[], StructureFunction> asLeaf,
    SolveEffort effort
)
{
    /// <summary>With one leaf in the place of whatever hangs on one place alone.</summary>
    public StructureFunction Reduced(StructureFunction function)
    {
        var votes = function.Votes();
        var parents = new Dictionary<StructureFunction, int>();
        foreach (var vote in votes)
        {
            effort.Spend(20 * vote.Parts.Length);
            Array.ForEach(vote.Parts, part => parents[part] = parents.GetValueOrDefault(part) + 1);
        }

        var reduced = new Dictionary<StructureFunction, StructureFunction>();
        foreach (var vote in votes)
        {
            var own = Array.ConvertAll(Array.FindAll(vote.Parts, HangsOnOnePlace), Now);
            if (own.Length == vote.Parts.Length)
            {
                reduced[vote] = asLeaf(vote.Needed, own);
            }
            else if (own.Length > 1 && (vote.IsSeries || vote.IsParallel))
            {
                var merged = asLeaf(vote.IsSeries ? own.Length : 1, own);
                var parts = vote.Parts.Where(part => !HangsOnOnePlace(part)).Select(Now).Prepend(merged).ToArray();
                reduced[vote] = StructureFunction.AtLeast(vote.IsSeries ? parts.Length : 1, parts);
            }
            else
            {
                reduced[vote] = StructureFunction.AtLeast(vote.Needed, Array.ConvertAll(vote.Parts, Now));
            }
        }

        return Now(function);

        StructureFunction Now(StructureFunction part) => part.IsLeaf ? part : reduced[part];

        bool HangsOnOnePlace(StructureFunction part) => Now(part).IsLeaf && parents[part] == 1 && !isJoint(part);
    }

    /// <summary>
    /// The rest of a series matters only while a leaf of it works, and the rest of a parallel only while a leaf is
    /// failed. Null if no such leaf is mentioned again.
    /// </summary>
    public static StructureFunction? Untied(StructureFunction[] terms, bool inSeries)
    {
        var leaves = terms.Where(term => term.IsLeaf).ToHashSet();
        var state = inSeries ? StructureFunction.Always : StructureFunction.Never;
        var done = new Dictionary<StructureFunction, StructureFunction>();
        var untied = Array.ConvertAll(terms, term =>
            term.IsLeaf ? term : term.With(leaf => leaves.Contains(leaf) ? state : leaf, done)
        );
        return untied.SequenceEqual(terms) ? null : StructureFunction.AtLeast(inSeries ? untied.Length : 1, untied);
    }

    /// <summary>Dissolves each series in a series, and parallel in a parallel, that is mentioned only there.</summary>
    public static StructureFunction Unbracketed(StructureFunction function)
    {
        var votes = function.Votes();
        var mentions = votes.SelectMany(vote => vote.Parts).CountBy(part => part).ToDictionary();
        var plain = new Dictionary<StructureFunction, StructureFunction>();
        foreach (var vote in votes)
        {
            var parts = vote
                .Parts.SelectMany(part =>
                    part.IsLeaf ? [part]
                    : mentions[part] == 1 && (vote.IsSeries ? part.IsSeries : vote.IsParallel && part.IsParallel)
                        ? plain[part].Parts
                    : [plain[part]]
                )
                .ToArray();
            plain[vote] = StructureFunction.AtLeast(vote.IsSeries ? parts.Length : vote.Needed, parts);
        }

        return plain[function];
    }

    /// <summary>
    /// Leaves that stand in the very same series and nowhere else act as one, and so do those in the same parallels.
    /// </summary>
    public StructureFunction WithCompanionsMerged(StructureFunction function)
    {
        var votes = function.Votes();
        var places =
            from place in Enumerable.Range(0, votes.Count)
            from leaf in votes[place].Parts
            where leaf.IsLeaf && !isJoint(leaf)
            group place by leaf;
        var replaced = new Dictionary<StructureFunction, StructureFunction>();
        foreach (var companions in places.GroupBy(own => string.Join(',', own)).Where(all => all.Count() > 1))
        {
            var inSeries = companions.First().All(place => votes[place].IsSeries);
            if (inSeries || companions.First().All(place => votes[place].IsParallel))
            {
                StructureFunction[] leaves = [.. companions.Select(own => own.Key)];
                var neutral = inSeries ? StructureFunction.Always : StructureFunction.Never;
                Array.ForEach(leaves, leaf => replaced[leaf] = neutral);
                replaced[leaves[0]] = asLeaf(inSeries ? leaves.Length : 1, leaves);
            }
        }

        return function.With(leaf => replaced.GetValueOrDefault(leaf, leaf), []);
    }
}
