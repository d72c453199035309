using System.Diagnostics;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// How quickly the console's first page and its search come for a large fleet of the example's simulated ferries.
/// </summary>
internal static class ConsoleBenchmark
{
    private const int Requests = 50;

    public static async Task RunAsync(Installation installation, int assets)
    {
        await installation.StartAsync();
        var api = installation.Api;
        await api.PutAsync(
            "/v1/designs/ferry",
            await File.ReadAllTextAsync(Tests.Repository.PathOf("examples/ferries/design.json"))
        );
        await Parallel.ForAsync(0, assets, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (asset, _) =>
            await api.PutAsync($"/v1/assets/{SimulatedFleet.IdOf(asset)}", new { design = "ferry" })
        );
        var random = new Random(1);
        await api.PostFactsAsync(
            Enumerable
                .Range(0, assets)
                .Select(asset => new Facts(SimulatedFleet.IdOf(asset)).Meter(1, random.Next(1_000)))
        );
        await api.SettleAsync();

        var assessing = Stopwatch.StartNew();
        await TimeAsync("The page, while every asset is being assessed", "/");
        await Eventually.TrueAsync("every asset is assessed", async () =>
            (int)(await api.GetAsync("/v1/risks/summary"))["outdated"]! == 0
        );
        Console.WriteLine($"Assessing all {assets:N0} assets: {assessing.Elapsed.TotalSeconds:0.0} s");
        await TimeAsync("The page", "/");
        await TimeAsync("A search", "/v1/risks?search=SET-77&limit=25");

        async Task TimeAsync(string what, string path)
        {
            var times = new List<double>();
            while (times.Count < Requests)
            {
                var start = Stopwatch.GetTimestamp();
                await api.InsistAsync(HttpMethod.Get, path);
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            times.Sort();
            Console.WriteLine($"{what}: median {times[Requests / 2]:0} ms, slowest {times[^1]:0} ms");
        }
    }
}
