using System.Security.Cryptography;

namespace SelMaint.Release.Tests.Promises;

public sealed class MigrationTests
{
    [Fact]
    public void No_released_migration_has_been_edited_or_removed()
    {
        var released = Directory
            .GetDirectories(Repository.PathOf("tests/releases"))
            .SelectMany(release => File.ReadLines(Path.Combine(release, "migrations.sha256")))
            .Select(line => (Hash: line.Split("  ")[0], File: line.Split("  ")[1]))
            .ToList();

        Assert.NotEmpty(released);
        Assert.All(released, migration =>
            Assert.True(
                Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Repository.PathOf(migration.File))))
                    == migration.Hash,
                $"Users' databases have already run {migration.File}. Put the change in a new migration."
            )
        );
    }
}
