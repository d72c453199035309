using System.Reflection;
using PublicApiGenerator;

namespace SelMaint.Release.Tests.Promises;

public sealed class PublicApiTests
{
    private static readonly ApiGeneratorOptions Options = new()
    {
        IncludeAssemblyAttributes = false,
        TreatRecordsAsClasses = false,
        DenyNamespacePrefixes = ["OrleansCodeGen"],
    };

    public static TheoryData<string> Projects =>
    [
        .. from folder in (string[])["shared", "services"]
           from project in Directory.GetDirectories(Repository.PathOf(folder))
           select Path.GetFileName(project),
    ];

    [Theory]
    [MemberData(nameof(Projects))]
    public void What_an_assembly_shows_is_unchanged(string project) =>
        Snapshot.AssertUnchanged($"{project}.txt", [Assembly.Load(project == "SelMaint.Host" ? "selmaint" : project).GeneratePublicApi(Options)]);
}
