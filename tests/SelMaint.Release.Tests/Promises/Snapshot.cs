namespace SelMaint.Release.Tests.Promises;

/// <summary>
/// A text that may change only on purpose: <c>tests/update-snapshots</c> writes it anew, and the commit shows the
/// difference.
/// </summary>
internal static class Snapshot
{
    private static readonly string Folder = Repository.PathOf("tests/SelMaint.Release.Tests/Promises/snapshots");

    public static void AssertUnchanged(string name, IEnumerable<string> lines) =>
        AssertFile(Path.Combine(Folder, name), string.Join('\n', lines));

    public static void AssertFile(string path, string text)
    {
        text = $"{text.ReplaceLineEndings("\n").TrimEnd()}\n";
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") is not null)
        {
            File.WriteAllText(path, text);
        }

        var stored = File.Exists(path) ? File.ReadAllText(path) : "";
        var before = stored.Split('\n');
        var after = text.Split('\n');
        var changes = before
            .Except(after)
            .Select(line => $"- {line}")
            .Concat(after.Except(before).Select(line => $"+ {line}"))
            .Take(40);
        Assert.True(
            stored == text,
            $"{Path.GetFileName(path)} has changed. If that is meant, "
                + $"run tests/update-snapshots.\n{string.Join('\n', changes)}"
        );
    }
}
