using System.Reflection;
using Microsoft.AspNetCore.Components;
using PublicApiGenerator;

namespace SelMaint.Release.Tests.Promises;

public sealed class PublicApiTests
{
    public static TheoryData<string> Projects =>
        [
            .. from folder in (string[])["shared", "services"]
            from project in Directory.GetDirectories(Repository.PathOf(folder))
            select Path.GetFileName(project),
        ];

    [Theory]
    [MemberData(nameof(Projects))]
    public void What_an_assembly_shows_is_unchanged(string project)
    {
        var assembly = Assembly.Load(project == "SelMaint.Host" ? "selmaint" : project);

        // Razor and Orleans make what they generate public, and nobody can help it.
        var api = assembly.GeneratePublicApi(
            new ApiGeneratorOptions
            {
                IncludeAssemblyAttributes = false,
                TreatRecordsAsClasses = false,
                DenyNamespacePrefixes = ["OrleansCodeGen"],
                ExcludeTypes = [.. assembly.ExportedTypes.Where(type => type.IsAssignableTo(typeof(IComponent)))],
            }
        );

        Snapshot.AssertUnchanged($"{project}.txt", [api]);
    }
}
