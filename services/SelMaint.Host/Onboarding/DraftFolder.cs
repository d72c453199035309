using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Fitting;
using SelMaint.Onboarding;
using SelMaint.Tables;
using SelMaint.Tables.Facts;

namespace SelMaint.Host.Onboarding;

/// <summary>The files of a draft. Writing again keeps the designs that the user has edited.</summary>
internal sealed class DraftFolder
{
    private const string RunFile = "onboard.json";
    private const string AssetsFile = "assets.csv";
    private const string FactsFile = "facts.csv";
    private const string WithdrawnFile = "withdrawn.csv";
    private const string ReportFile = "report.html";
    private const string ExportsFolder = "exports";

    private readonly string folder;

    public DraftFolder(string folder)
    {
        this.folder = folder;
        if (File.Exists(PathOf(RunFile)))
        {
            Saved = InputFile.Parse(PathOf(RunFile), bytes => JsonText.Read(bytes, SavedRun.Read));
        }
        else if (Array.Find([AssetsFile, FactsFile, WithdrawnFile, ReportFile, ExportsFolder], Has) is { } other)
        {
            throw new InputException(
                "--out",
                $"already has a {other}, which is not this command's; name another folder"
            );
        }
    }

    public SavedRun Saved { get; private set; } = SavedRun.None;

    public List<string> Warnings { get; } = [];

    public string Exports => PathOf(ExportsFolder);

    public string Report => PathOf(ReportFile);

    public string Withdrawn => PathOf(WithdrawnFile);

    /// <summary>Whether the design is one that this folder has held, so that nobody has changed it elsewhere.</summary>
    public bool HasOffered(Problem design) => Saved.Offered.Contains(SavedRun.DigestOf(TextOf(design)));

    /// <returns>The designs as they now stand in the folder.</returns>
    public Dictionary<string, Problem> WriteDesigns(Draft draft, List<Answer> answers)
    {
        Directory.CreateDirectory(PathOf("designs"));
        var drafted = Saved.Drafted.ToDictionary();
        var edited = draft
            .Designs.Where(IsEdited)
            .ToDictionary(each => each.Id, each => InputFile.Parse(PathOf(each), Problem.Parse));
        foreach (var design in draft.Designs)
        {
            var path = PathOf(design);
            var text = TextOf(design.Definition);
            if (edited.ContainsKey(design.Id))
            {
                File.WriteAllText($"{path}.new", text);
                Warnings.Add($"{path} has been edited, and is kept. The new draft is in {path}.new.");
                continue;
            }

            File.WriteAllText(path, text);
            drafted[design.Id] = SavedRun.DigestOf(text);
        }

        var designs = draft.Designs.ToDictionary(
            each => each.Id,
            each => edited.GetValueOrDefault(each.Id, each.Definition)
        );
        var components = draft.Designs.SelectMany(design => design.Definition.Types.Keys).Distinct();
        Saved = new SavedRun(
            answers
                .GroupBy(answer => answer.Setting)
                .ToDictionary(each => each.Key, each => each.Select(answer => answer.Value).Distinct().ToList()),
            new KnownNames([.. draft.Assets.Keys], [.. components], [.. designs.Keys]),
            drafted,
            [.. Saved.Offered.Union(designs.Values.Select(design => SavedRun.DigestOf(TextOf(design))))]
        );
        File.WriteAllText(PathOf(RunFile), JsonSerializer.Serialize(Saved, ContractJson.Indented));
        return designs;
    }

    public FactChanges WriteTables(Draft draft)
    {
        var withdrawn = FactsIn(WithdrawnFile).Select(fact => fact with { Retract = false });
        var changes = FactChanges.Of(draft.Facts, FactsIn(FactsFile), [.. withdrawn]);
        var assets = draft.Assets.Select(asset =>
            new object?[] { asset.Key, asset.Value.Design, asset.Value.Meter, asset.Value.Since }
        );
        WriteTable(AssetsFile, ["asset", "design", "meter", "since"], assets);

        // First, so that a run which is cut short forgets no fact that it has dropped.
        if (changes.Withdrawn.Count > 0)
        {
            WriteFacts(WithdrawnFile, changes.Withdrawn, ["retract"], _ => [true]);
        }

        var hasSamples = changes.Current.Any(fact => fact.Kind == FactKind.Sensor);
        WriteFacts(FactsFile, changes.Current, hasSamples ? ["sensor", "value"] : [], fact =>
            hasSamples ? [fact.Sensor, fact.Value] : []
        );
        return changes;
    }

    public List<string> ArgumentsOfSend(Draft draft) =>
        [
            "send",
            PathOf(FactsFile),
            .. draft.Designs.SelectMany(design => (string[])["--design", $"{design.Id}={PathOf(design)}"]),
            "--assets",
            PathOf(AssetsFile),
        ];

    private static string TextOf(Problem design) => JsonSerializer.Serialize(design, ContractJson.Indented) + "\n";

    private bool Has(string name) => Path.Exists(PathOf(name));

    private bool IsEdited(DraftDesign design) =>
        File.Exists(PathOf(design))
        && SavedRun.DigestOf(File.ReadAllText(PathOf(design))) != Saved.Drafted.GetValueOrDefault(design.Id);

    private List<Fact> FactsIn(string name)
    {
        if (!Has(name))
        {
            return [];
        }

        using var file = InputFile.Open(PathOf(name));
        try
        {
            var facts = FactReader.Read(file, new FactReadOptions(DateTimeOffset.UtcNow));
            return [.. facts.Where(fact => fact.Kind != FactKind.Sensor)];
        }
        catch (InputException error)
        {
            throw error.Within(PathOf(name));
        }
    }

    private void WriteFacts(
        string name,
        IEnumerable<Fact> facts,
        object?[] moreColumns,
        Func<Fact, object?[]> moreCells
    ) =>
        WriteTable(
            name,
            ["asset", "time", "kind", "meter", "component", "action", .. moreColumns],
            facts.Select(fact =>
                (object?[])
                    [
                        fact.Asset,
                        fact.Time,
                        EnumOptions.Name(fact.Kind),
                        fact.Meter,
                        fact.Component,
                        fact.Action,
                        .. moreCells(fact),
                    ]
            )
        );

    // Moved into place once it is whole, since the next run reads it.
    private void WriteTable(string name, object?[] header, IEnumerable<object?[]> rows)
    {
        var partial = PathOf($"{name}.partial");
        using (var file = new StreamWriter(partial))
        {
            var table = new CsvWriter(file);
            foreach (var row in rows.Prepend(header))
            {
                table.WriteRow(row);
            }
        }

        File.Move(partial, PathOf(name), overwrite: true);
    }

    private string PathOf(DraftDesign design) => Path.Combine(folder, "designs", $"{design.Id}.json");

    private string PathOf(string name) => Path.Combine(folder, name);
}
