using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Fitting;
using SelMaint.Onboarding;
using SelMaint.Tables;
using SelMaint.Tables.Values;

namespace SelMaint.Host.Onboarding;

/// <param name="From">The first date of the export.</param>
/// <param name="Designs">The digest of each design as it was written, which shows whether it has been edited.</param>
internal sealed record SavedRun(
    IReadOnlyList<string> Answers,
    DateTimeOffset From,
    IReadOnlyDictionary<string, string> Designs
);

/// <summary>The files of a draft. Writing again keeps the designs that the user has edited.</summary>
internal sealed class DraftFolder(string folder)
{
    private const string RunFile = "onboard.json";
    private const string AssetsFile = "assets.csv";
    private const string FactsFile = "facts.csv";

    public SavedRun? Saved { get; } = ReadRun(Path.Combine(folder, RunFile));

    /// <returns>Warnings.</returns>
    public List<string> Write(Draft draft, string report, IReadOnlyList<string> answers)
    {
        CheckNothingIsLost(draft);
        Directory.CreateDirectory(PathOf("designs"));
        var digests = new Dictionary<string, string>(Saved?.Designs ?? new Dictionary<string, string>());
        List<string> warnings = [];
        foreach (var design in draft.Designs)
        {
            var path = PathOf(design);
            var text = JsonSerializer.Serialize(design.Definition, ContractJson.Indented) + "\n";
            if (File.Exists(path) && DigestOf(File.ReadAllText(path)) != digests.GetValueOrDefault(design.Id))
            {
                File.WriteAllText($"{path}.new", text);
                warnings.Add($"{path} has been edited, and is kept. The new draft is in {path}.new.");
                continue;
            }

            File.WriteAllText(path, text);
            digests[design.Id] = DigestOf(text);
        }

        WriteTable(
            AssetsFile,
            ["asset", "design", "meter", "since"],
            draft.Assets.Select(asset =>
                new object?[] { asset.Key, asset.Value.Design, asset.Value.Meter, asset.Value.Since }
            )
        );
        WriteTable(
            FactsFile,
            ["asset", "time", "kind", "meter", "component", "action"],
            draft.Facts.Select(fact =>
                new object?[]
                {
                    fact.Asset,
                    fact.Time,
                    EnumOptions.Name(fact.Kind),
                    fact.Meter,
                    fact.Component,
                    fact.Action,
                }
            )
        );
        File.WriteAllText(PathOf("report.txt"), report);
        var run = new SavedRun(answers, draft.From, digests);
        File.WriteAllText(PathOf(RunFile), JsonSerializer.Serialize(run, ContractJson.Indented));
        return warnings;
    }

    public List<string> ArgumentsOfSend(Draft draft) =>
        [
            "send",
            PathOf(FactsFile),
            .. draft.Designs.SelectMany(design => (string[])["--design", $"{design.Id}={PathOf(design)}"]),
            "--assets",
            PathOf(AssetsFile),
        ];

    private static SavedRun? ReadRun(string path) =>
        !File.Exists(path)
            ? null
            : InputFile.Parse(path, bytes =>
                JsonText.Read(bytes, input => new SavedRun(
                    [.. input.Required("answers").Items().Select(word => word.Text())],
                    input.Required("from").Time(),
                    input.Required("designs").Entries().ToDictionary(each => each.Id, each => each.Value.Text())
                ))
            );

    private static string DigestOf(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private void CheckNothingIsLost(Draft draft)
    {
        if (Saved is null && Array.Find([AssetsFile, FactsFile], name => File.Exists(PathOf(name))) is { } other)
        {
            throw new InputException(
                "--out",
                $"already has a file {other}, which would be overwritten; name another folder"
            );
        }

        // Assets that were registered again with a later start would lose the facts before it.
        if (draft.From > Saved?.From)
        {
            throw new InputException(
                "FILE",
                $"the last run began on {Saved.From:yyyy-MM-dd}, and these files only on {draft.From:yyyy-MM-dd}; "
                    + "name the earlier files too, or another folder"
            );
        }
    }

    private void WriteTable(string name, object?[] header, IEnumerable<object?[]> rows)
    {
        using var file = new StreamWriter(PathOf(name));
        var table = new CsvWriter(file);
        foreach (var row in rows.Prepend(header))
        {
            table.WriteRow(row);
        }
    }

    private string PathOf(DraftDesign design) => Path.Combine(folder, "designs", $"{design.Id}.json");

    private string PathOf(string name) => Path.Combine(folder, name);
}
