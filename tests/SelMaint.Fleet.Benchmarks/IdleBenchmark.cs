using System.Diagnostics;
using System.Text.Json.Nodes;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>What parked assets cost while the calendar ages them towards their alerts.</summary>
internal static class IdleBenchmark
{
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(40);

    public static async Task RunAsync(Installation installation, int assets)
    {
        await installation.StartAsync();
        var design = PumpStation.Design();
        design["usage"] = new JsonObject { ["unit"] = "h", ["source"] = "calendar" };
        await installation.Api.PutAsync("/v1/designs/parked", design);
        await MeasureAsync(installation, "no assets");

        var clock = Stopwatch.StartNew();
        var registration = new { design = "parked", since = DateTimeOffset.UtcNow.AddDays(-1).ToString("O") };
        await Parallel.ForAsync(0, assets, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (asset, _) =>
            await installation.Api.PutAsync($"/v1/assets/{SimulatedFleet.IdOf(asset)}", registration)
        );
        Console.WriteLine($"registered {assets:N0} assets in {clock.Elapsed.TotalSeconds:F0} s");
        await MeasureAsync(installation, $"{assets:N0} idle assets");
    }

    private static async Task MeasureAsync(Installation installation, string what)
    {
        await Task.Delay(Settling);
        var use = new ProcessorUse(installation);
        await Task.Delay(Measured);
        Console.WriteLine($"{what}: {use.CoresWithoutLoad():P1} of a core");
    }
}
