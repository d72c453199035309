using System.Xml.Linq;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Tables.FaultTrees;

/// <summary>
/// Turns gates, which say when something fails, into blocks, which say when it works. An event that occurs when k of n
/// others do is avoided when n − k + 1 of them are. House events are constants, and are worked into the logic.
/// </summary>
internal sealed class GateLogic(OpenPsaModel model)
{
    private readonly DefinitionWalk<Outcome> walk = new();

    /// <summary>By the ids of their gates. Some may have turned out not to matter.</summary>
    public Dictionary<string, Block> Blocks { get; } = [];

    /// <summary>Refuses a gate that depends on itself, or is not well formed.</summary>
    public void Check(Definition gate) => walk.Once(gate, gate.Element, Gate);

    public Block Avoiding(Definition top) =>
        walk.Once(top, top.Element, Gate) switch
        {
            { Refusal: { } refusal } => throw refusal,
            { Avoided: { } block } => block,
            var constant => throw top.Element.Error(
                $"{top} {(constant.Occurs == true ? "always" : "never")} occurs, whatever the basic events do"
            ),
        };

    private static Outcome Constant(bool occurs) => new(Occurs: occurs);

    // A negation is harmless on a constant, or in a branch that a constant switches off.
    private static Outcome Not(Outcome outcome, XElement formula, Definition gate) =>
        outcome.Occurs is { } occurs ? Constant(!occurs) : Incoherent(formula, gate);

    private static Outcome Incoherent(XElement formula, Definition gate) =>
        new(
            Refusal: formula.Error(
                $"{formula.Shown()} in {gate} is not coherent: it lets a failure prevent a failure. "
                    + "Only and, or and atleast can join basic events"
            )
        );

    private static Outcome AtLeast(int least, Outcome[] outcomes)
    {
        var open = Array.FindAll(outcomes, outcome => outcome.Occurs is null);
        least -= outcomes.Count(outcome => outcome.Occurs == true);
        if (least <= 0 || least > open.Length)
        {
            return Constant(least <= 0);
        }

        if (Array.Find(open, outcome => outcome.Refusal is not null) is { } refused)
        {
            return refused;
        }

        var parts = Array.ConvertAll(open, outcome => outcome.Avoided!);
        return new(
            parts is [var only] ? only
            : least == 1 ? new SeriesBlock(parts)
            : least == parts.Length ? new ParallelBlock(parts)
            : new AtLeastBlock(parts.Length - least + 1, parts)
        );
    }

    private static int Count(XElement formula, string attribute, int most)
    {
        var count = formula.Number(attribute);
        return double.IsInteger(count) && count >= 0 && count <= most
            ? (int)count
            : throw formula.Error($"{attribute} must be a whole number from 0 to {most}, but is {count}");
    }

    private Outcome Gate(Definition gate)
    {
        var outcome = Read(gate.Element.Contents(1, 1)[0], gate);
        if (outcome.Avoided is not { } block)
        {
            return outcome;
        }

        Blocks[gate.Id] = block;
        return new(new NamedBlock(gate.Id));
    }

    private Outcome Read(XElement formula, Definition gate) => walk.Below(formula, gate, Formula);

    private Outcome Formula(XElement formula, Definition gate)
    {
        switch (formula.Tag())
        {
            case "event" or Definition.Gate or Definition.BasicEvent or Definition.HouseEvent:
                return Event(model.Resolve(formula, gate), formula);
            case "constant":
                return Constant(formula.Truth());
            case "not":
                return Not(Read(formula.Contents(1, 1)[0], gate), formula, gate);
            case "imply":
                var sides = formula.Contents(2, 2);
                return AtLeast(1, [Not(Read(sides[0], gate), formula, gate), Read(sides[1], gate)]);
            case "and" or "or" or "atleast" or "nand" or "nor" or "xor" or "iff" or "cardinality":
                return Joined(formula, gate, Array.ConvertAll(formula.Contents(least: 1), each => Read(each, gate)));
            default:
                throw formula.Error($"{formula.Shown()} in {gate} is not supported");
        }
    }

    private static Outcome Joined(XElement formula, Definition gate, Outcome[] all) =>
        formula.Tag() switch
        {
            "and" => AtLeast(all.Length, all),
            "or" => AtLeast(1, all),
            "atleast" => AtLeast(Count(formula, "min", all.Length), all),
            "nand" => Not(AtLeast(all.Length, all), formula, gate),
            "nor" => Not(AtLeast(1, all), formula, gate),
            "cardinality" when formula.Number("max") >= all.Length => AtLeast(Count(formula, "min", all.Length), all),
            _ => Incoherent(formula, gate),
        };

    private Outcome Event(Definition named, XElement mention) =>
        named.Kind switch
        {
            Definition.Gate => walk.Once(named, mention, Gate),
            Definition.BasicEvent => new(new ComponentBlock(named.Id)),
            _ => named.Element.Contents() switch
            {
                [] => Constant(false),
                [var value] when value.Tag() == "constant" => Constant(value.Truth()),
                _ => throw named.Element.Error($"{named} may hold only one <constant>"),
            },
        };

    /// <summary>Exactly one is given.</summary>
    /// <param name="Avoided">What must work for the event not to occur.</param>
    private sealed record Outcome(Block? Avoided = null, bool? Occurs = null, InputException? Refusal = null);
}
