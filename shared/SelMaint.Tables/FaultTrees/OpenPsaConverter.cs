using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Tables.FaultTrees;

/// <param name="Notices">What the reader should know of how the tree was read.</param>
public sealed record ConvertedTree(Problem Problem, IReadOnlyList<string> Notices);

/// <summary>
/// Reads a coherent fault tree in the Open-PSA Model Exchange Format as a problem whose mission fails exactly when the
/// top event occurs. Each gate becomes a named block, and each basic event a component with a type of its own.
/// </summary>
public static class OpenPsaConverter
{
    /// <summary>Of all files together. A tree of this size has about half a million mentions.</summary>
    public const int MaxBytes = 32 << 20;

    // The format does not hold the mission's time. A year is what its tools commonly take.
    private const double UsualHours = 8760;

    // A reliability of 1 − p keeps fewer than seven digits of a smaller probability.
    private const double LeastPerMission = 1e-9;

    private const int NamesShown = 6;

    /// <param name="top">The top event; by default the one gate that no other mentions.</param>
    /// <param name="missionHours">What <c>system-mission-time</c> stands for.</param>
    /// <exception cref="InputException">
    /// The files are not such a tree. The error names the place and the cause.
    /// </exception>
    public static ConvertedTree Convert(
        IReadOnlyList<OpenPsaFile> files,
        string? top = null,
        double? missionHours = null
    )
    {
        var place = string.Join(", ", files.Select(file => file.Name));
        if (files.Sum(file => (long)file.Content.Length) > MaxBytes)
        {
            throw new InputException(place, $"is larger than the limit of {MaxBytes >> 20} MB");
        }

        var model = new OpenPsaModel(files);
        var logic = new GateLogic(model);
        var structure = logic.Avoiding(top is null ? OnlyTop(model, logic, place) : NamedTop(model, top, place));
        var (blocks, mentioned) = Used(structure, logic.Blocks);
        var lifetimes = new EventLifetimes(model);
        var events = model.All(Definition.BasicEvent).ToLookup(each => mentioned.Contains(each.Id));
        var laws = events[true].ToDictionary(each => each.Id, lifetimes.Of);
        var isTimed = laws.Values.Any(law => law.Lifetime is not null);
        var hours = missionHours ?? (isTimed ? UsualHours : 1);
        var problem = new Problem
        {
            Types = laws.ToDictionary(
                law => law.Key,
                law => new ComponentType(law.Value.Lifetime ?? Constant(law.Value.Probability, hours), [])
            ),
            Components = [.. events[true].Select(each => new Component(each.Id, each.Id))],
            Structure = structure,
            Blocks = blocks,
            Mission = new(new FixedDuration(hours)),
            Objective = Objective.MaxReliability,
            Usage = isTimed || missionHours is not null ? new() { Unit = "h" } : null,
            Assumed =
                isTimed && missionHours is null
                    ? new Dictionary<string, string> { ["mission"] = "A year, as the fault tree gives no time." }
                    : null,
        };

        List<string> tiny = [.. laws.Where(law => IsTiny(law.Value.Probability)).Select(law => law.Key)];
        List<string> unused = [.. events[false].Select(each => each.Id)];
        string?[] notices =
        [
            isTimed && missionHours is null
                ? $"the mission is taken to last {UsualHours:N0} h; --mission sets it"
                : null,
            unused.Count > 0 ? $"left out, as the top event does not depend on them: {Listed(unused)}" : null,
            tiny.Count > 0
                ? $"probabilities below {LeastPerMission:0e0} became steady rates over this mission: {Listed(tiny)}"
                : null,
        ];
        return new(ReadBack(problem, place), [.. notices.OfType<string>()]);
    }

    private static bool IsTiny(double probability) => probability is > 0 and < LeastPerMission;

    private static Lifetime Constant(double probability, double hours) =>
        IsTiny(probability)
            ? new ExponentialLifetime(Math.Min(double.MaxValue, hours / (probability * (1 + (probability / 2)))))
            : new PerMissionLifetime(1 - probability);

    private static Definition NamedTop(OpenPsaModel model, string top, string place) =>
        model.Find(top) is { Kind: Definition.Gate } gate
            ? gate
            : throw new InputException(
                place,
                Names.Unknown("gate", top, model.All(Definition.Gate).Select(each => each.Id))
            );

    private static Definition OnlyTop(OpenPsaModel model, GateLogic logic, string place)
    {
        var gates = model.All(Definition.Gate).ToList();
        var mentioned =
            from gate in gates
            from mention in gate.Element.Descendants()
            where mention.Tag() is "event" or Definition.Gate
            select model.Resolve(mention, gate);
        var tops = gates.Except(mentioned).ToList();
        if (tops.Count > 1)
        {
            var names = Listed(tops.ConvertAll(gate => gate.Id));
            throw new InputException(place, $"has {tops.Count:N0} top events, so choose one with --top: {names}");
        }

        // A gate that is not below the top is in or below a circle, which this finds and names.
        gates.ForEach(logic.Check);
        return tops is [var only] ? only : throw new InputException(place, "defines no gate");
    }

    private static (Dictionary<string, Block> Blocks, HashSet<string> Components) Used(
        Block structure,
        Dictionary<string, Block> named
    )
    {
        var blocks = new Dictionary<string, Block>();
        var components = new HashSet<string>();
        var waiting = new Stack<Block>([structure]);
        while (waiting.TryPop(out var block))
        {
            IEnumerable<Block> parts = block switch
            {
                SeriesBlock series => series.Parts,
                ParallelBlock parallel => parallel.Parts,
                AtLeastBlock vote => vote.Parts,
                NamedBlock(var name) when blocks.TryAdd(name, named[name]) => [named[name]],
                _ => [],
            };
            foreach (var part in parts)
            {
                waiting.Push(part);
            }

            if (block is ComponentBlock(var id))
            {
                components.Add(id);
            }
        }

        return (blocks, components);
    }

    // What is printed must be within the limits of a problem file, which its reader knows.
    private static Problem ReadBack(Problem problem, string place)
    {
        try
        {
            return Problem.Parse(JsonSerializer.SerializeToUtf8Bytes(problem, ContractJson.Options));
        }
        catch (InputException error)
        {
            throw error.Within($"{place}, as a problem");
        }
    }

    private static string Listed(List<string> ids) =>
        string.Join(", ", ids.Take(NamesShown).Select(Names.Quote))
        + (ids.Count > NamesShown ? $" and {ids.Count - NamesShown:N0} more" : "");
}
