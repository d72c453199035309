namespace SelMaint.Tests;

/// <summary>Finds the files of the checkout that the tests run from.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A file or folder under <c>tests/cases</c>, the cases with known answers.</summary>
    public static string Case(string relative) => Path.Combine(Root, "tests", "cases", relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SelMaint.Services.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
