using System.Globalization;
using System.Security.Cryptography;
using SelMaint.Host.CommandLine;
using SelMaint.Onboarding;

namespace SelMaint.Host.Onboarding;

/// <summary>
/// Copies of the files of earlier runs, in a numbered folder for each. They are read again every time, so that a
/// month's export can come alone, and a changed answer holds for the whole record.
/// </summary>
internal sealed class KeptExports
{
    private readonly string folder;
    private readonly string[] given;
    private readonly List<(string Path, int Run)> kept;
    private readonly HashSet<string> givenAgain;

    public KeptExports(string folder, string[] given)
    {
        this.folder = folder;
        this.given = given;
        kept =
        [
            .. from run in Directory.Exists(folder) ? Directory.GetDirectories(folder) : []
            let number = int.TryParse(Path.GetFileName(run), CultureInfo.InvariantCulture, out var read) ? read : 0
            where number > 0
            from path in Directory.GetFiles(run, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            select (path, number),
        ];
        var digests = kept.Count == 0 ? [] : given.Select(DigestOf).ToHashSet();
        givenAgain = [.. kept.Select(file => file.Path).Where(path => digests.Contains(DigestOf(path)))];
    }

    /// <summary>Those that were given, and the earlier ones that differ from them.</summary>
    public List<ExportFile> Files =>
        [
            .. given.Select(FileAt),
            .. from file in kept
            where !givenAgain.Contains(file.Path)
            select FileAt(file.Path) with
            {
                RunsAgo = ThisRun - file.Run,
            },
        ];

    private int ThisRun => kept.Select(file => file.Run).DefaultIfEmpty().Max() + 1;

    public void KeepGiven()
    {
        // Files of one name, as from two sites, each get a folder.
        foreach (var (index, path) in given.GroupBy(Path.GetFileName).SelectMany(alike => alike.Index()))
        {
            var run = Path.Combine(folder, $"{ThisRun}", index == 0 ? "" : $"{index + 1}");
            File.Copy(path, Path.Combine(Directory.CreateDirectory(run).FullName, Path.GetFileName(path)));
        }

        foreach (var path in givenAgain)
        {
            File.Delete(path);
            if (Path.GetDirectoryName(path) is { } run && !Directory.EnumerateFileSystemEntries(run).Any())
            {
                Directory.Delete(run);
            }
        }
    }

    private static ExportFile FileAt(string path) => new(path, () => InputFile.Open(path));

    private static string DigestOf(string path)
    {
        using var file = InputFile.Open(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}
