namespace SelMaint.EndToEnd.Tests.Cluster;

[Collection(ClusterMode.Name)]
public sealed class BackupTests(ClusterFixture fixture)
{
    [Fact]
    public async Task A_backup_that_is_cut_short_or_a_target_that_holds_data_is_refused_and_nothing_changes()
    {
        var cluster = fixture.Installation;
        await PumpStation.RegisterAsync(cluster.Api);
        var whole = Path.Combine(cluster.Folder, "whole.gz");
        var cut = Path.Combine(cluster.Folder, "cut.gz");
        var target = Path.Combine(cluster.Folder, "target");
        (await Shell.SelmaintAsync(["export", whole, .. cluster.StoreFlags])).EnsureSuccess();
        var bytes = await File.ReadAllBytesAsync(whole, TestContext.Current.CancellationToken);
        await File.WriteAllBytesAsync(cut, bytes[..(bytes.Length * 3 / 4)], TestContext.Current.CancellationToken);

        var cutShort = await Shell.SelmaintAsync("import", cut, "--data", target);
        var afterwards = await Shell.SelmaintAsync("import", whole, "--data", target);
        var again = await Shell.SelmaintAsync("import", whole, "--data", target);

        Assert.Equal((2, 0, 1), (cutShort.ExitCode, afterwards.ExitCode, again.ExitCode));
        Assert.Contains("nothing was imported", cutShort.Error);
        Assert.Contains("already holds data", again.Error);
    }
}
