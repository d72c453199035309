using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

/// <summary>
/// A design's structure as it is drawn. A named block that is used once stands in its place, in a frame. One that is
/// shared is drawn once, apart, and a box with its letter stands in each of its places.
/// </summary>
internal sealed class DiagramLayout
{
    // Deeper frames leave no room for boxes, so a block that lies deeper is drawn apart even if it is used once.
    private const int MostLevels = 10;

    private readonly Problem design;
    private readonly IReadOnlyDictionary<string, Condition> conditions;
    private readonly Dictionary<string, int> uses = [];
    private readonly Dictionary<string, DiagramPart> mentions = [];
    private readonly List<DiagramPart> apart = [];
    private int letters;

    public DiagramLayout(Problem design, IReadOnlyDictionary<string, Condition> conditions)
    {
        this.design = design;
        this.conditions = conditions;
        var whole = design.Structure;
        while (whole is NamedBlock(var name))
        {
            whole = design.Blocks[name];
        }

        CountUses(whole);
        Stages = InSeries([Of(whole, level: 0)]).Parts;
        apart.Sort((one, other) => one.Label!.Number.CompareTo(other.Label!.Number));
    }

    /// <summary>The system's stages in series.</summary>
    public IReadOnlyList<DiagramPart> Stages { get; }

    /// <summary>The blocks that are drawn apart, by their letters.</summary>
    public IReadOnlyList<DiagramPart> Apart => apart;

    private static DiagramPart InSeries(IEnumerable<DiagramPart> parts) =>
        new(
            null,
            [.. parts.SelectMany(part => part is { Component: null, Needed: 0, Label: null } ? part.Parts : [part])],
            0
        );

    private void CountUses(Block block)
    {
        IEnumerable<Block> parts = block switch
        {
            SeriesBlock series => series.Parts,
            ParallelBlock parallel => parallel.Parts,
            AtLeastBlock vote => vote.Parts,
            NamedBlock(var name) when (uses[name] = uses.GetValueOrDefault(name) + 1) == 1 => [design.Blocks[name]],
            _ => [],
        };
        foreach (var part in parts)
        {
            CountUses(part);
        }
    }

    private DiagramPart Of(Block block, int level) =>
        block switch
        {
            ComponentBlock(var id) => new(conditions[id], [], 0),
            SeriesBlock(var parts) => InSeries(Each(parts, level + 1)),
            ParallelBlock(var parts) => SideBySide(parts, 1, level),
            AtLeastBlock(var needed, var parts) => SideBySide(parts, needed, level),
            PathsBlock(var paths) => SideBySide(
                [.. paths.Select(path => new SeriesBlock([.. path.Select(id => new ComponentBlock(id))]))],
                1,
                level
            ),
            NamedBlock(var name) when uses[name] == 1 && level < MostLevels => Framed(new(name, 0, 1), level + 1),
            NamedBlock(var name) => mentions.GetValueOrDefault(name) ?? SetApart(name),
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    private DiagramPart[] Each(IReadOnlyList<Block> blocks, int level)
    {
        var parts = new DiagramPart[blocks.Count];
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part] = Of(blocks[part], level);
        }

        return parts;
    }

    private DiagramPart SideBySide(IReadOnlyList<Block> parts, int needed, int level) =>
        parts is [var only] ? Of(only, level) : new(null, Each(parts, level + 1), needed);

    private DiagramPart Framed(BlockLabel label, int level) =>
        new(null, [Of(design.Blocks[label.Name], level)], 0) { Label = label };

    private DiagramPart SetApart(string name)
    {
        var drawn = Framed(new(name, ++letters, uses[name]), level: 0);
        apart.Add(drawn);
        return mentions[name] = drawn.AsOneBox();
    }
}

/// <param name="Number">Counted from 1 among the blocks that are drawn apart; 0 for the others.</param>
/// <param name="Uses">In how many places it is mentioned.</param>
internal sealed record BlockLabel(string Name, int Number, int Uses)
{
    /// <summary>A to Z and then AA, as in a spreadsheet.</summary>
    public string Letter => LetterOf(Number);

    private static string LetterOf(int number) =>
        number == 0 ? "" : $"{LetterOf((number - 1) / 26)}{(char)('A' + ((number - 1) % 26))}";
}
