using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

internal static class FaultBenchmark
{
    public static async Task<int> RunAsync(int count, int seed, Fault? only)
    {
        await using var cluster = new ClusterInstallation();
        await cluster.StartAsync();
        var report = await new FaultRun(cluster, seed, Console.WriteLine).RunAsync(count, only);
        foreach (
            var kind in report
                .Faults.GroupBy(record => record.Fault, record => record.Resumed.TotalSeconds)
                .OrderBy(kind => kind.Key)
        )
        {
            var median = kind.Order().ElementAt(kind.Count() / 2);
            Console.WriteLine(
                $"{kind.Key}: {kind.Count()} times, resumed after {median:F1} s (median), "
                    + $"{kind.Max():F1} s (longest)"
            );
        }

        Console.WriteLine(
            $"{report.Facts:N0} facts acknowledged, {report.Alerts:N0} alerts, {report.Plans:N0} plans, "
                + $"{report.Differences.Count} differences"
        );
        Console.WriteLine(string.Join('\n', report.Differences));
        return report.Differences.Count == 0 ? 0 : 1;
    }
}
