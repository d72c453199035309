namespace SelMaint.EndToEnd.Tests.Cluster;

[Collection(ClusterMode.Name)]
public sealed class FaultTests(ClusterFixture fixture, ITestOutputHelper output)
{
    [Fact]
    public async Task Every_kind_of_fault_under_load_leaves_the_outcome_of_an_undisturbed_run()
    {
        var report = await new FaultRun(fixture.Installation, seed: 1, output.WriteLine).RunAsync(faultCount: Enum.GetValues<Fault>().Length);

        Assert.Empty(report.Differences);
        Assert.Equal(Enum.GetValues<Fault>(), report.Faults.Select(record => record.Fault).Order());
        Assert.True(report is { Alerts: > 0, Plans: > 0 });
        Assert.DoesNotContain(fixture.Installation.Password, fixture.Installation.Log);
    }
}
