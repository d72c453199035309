using System.Reflection;
using DbUp.Builder;
using DbUp.Engine;

namespace SelMaint.Platform.Storage;

/// <summary>
/// One step of one service's schema: a file in its <c>Migrations</c> folder. A released step is never edited.
/// One text serves both databases; what differs is written as <c>{{name}}</c> and filled in by the store.
/// </summary>
internal sealed record Migration(string Name, string Sql)
{
    public const string JournalTable = "schema_versions";

    public static IReadOnlyList<Migration> In(IEnumerable<Assembly> assemblies) =>
        [
            .. from assembly in assemblies.Append(typeof(Migration).Assembly).Distinct()
            from name in assembly.GetManifestResourceNames()
            where name.EndsWith(".sql", StringComparison.Ordinal)
            select new Migration(name, ReadResource(assembly, name)),
        ];

    public static void Apply(
        UpgradeEngineBuilder database,
        IReadOnlyList<Migration> migrations,
        Dictionary<string, string> dialect
    )
    {
        var scripts = migrations.Select(migration => new SqlScript(
            migration.Name,
            dialect.Aggregate(migration.Sql, (sql, word) =>
                sql.Replace($"{{{{{word.Key}}}}}", word.Value, StringComparison.Ordinal)
            )
        ));
        var engine = database.WithScripts(scripts).WithVariablesDisabled().WithTransaction().LogToNowhere().Build();
        if (engine.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new StartupException(
                $"The database was set up by a newer SelMaint (it has the migration {unknown}). "
                    + "Use that release or, to import an older backup, an empty database."
            );
        }

        if (engine.PerformUpgrade() is { Successful: false } failure)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure.Error);
        }
    }

    private static string ReadResource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
