using System.Buffers;
using System.Diagnostics;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// Every component of the fleet passes its threshold at one reading. The time runs from the first reading until no
/// message is pending, by when the broker has confirmed every alert. Earlier storms warm the processes up.
/// </summary>
internal sealed class StormBenchmark(Installation installation, int components)
{
    private const int Storms = 3;
    private const int AssetsPerRequest = 10;
    private const double PastEveryThreshold = 40_000;

    private readonly int assets = Math.Max(1, components / SimulatedFleet.ComponentsPerAsset);

    public async Task RunAsync()
    {
        var fleet = new SimulatedFleet(Storms * assets);
        await installation.StartAsync();
        await fleet.RegisterAsync(installation.Api);
        await using var consumer = installation is ClusterInstallation cluster
            ? await OutsideConsumer.ConnectAsync(cluster.RabbitMq)
            : null;
        foreach (var struck in Enumerable.Range(0, fleet.Assets).Chunk(assets))
        {
            var alerts = struck.Length * SimulatedFleet.ComponentsPerAsset;
            var heard = consumer?.Events.Count ?? 0;
            var use = new ProcessorUse(installation);
            var clock = Stopwatch.StartNew();
            foreach (var some in struck.Chunk(AssetsPerRequest))
            {
                var body = new ArrayBufferWriter<byte>();
                Array.ForEach(some, asset => SimulatedFleet.WritePart(body, asset, 1, PastEveryThreshold, []));
                await new Load(installation.Api, fleet).PostAsync(body);
            }

            await installation.Api.SettleAsync();
            var seconds = clock.Elapsed.TotalSeconds;
            use.Print(alerts, "an alert");
            var last = await installation.Api.ListAsync($"/v1/alerts?asset={SimulatedFleet.IdOf(struck[^1])}");
            Console.WriteLine(
                $"{alerts:N0} alerts in {seconds:F1} s: {alerts / seconds:N0} a second. The last asset has {last.Count}"
                    + (consumer is null ? "" : $", and an outside consumer has had {consumer.Events.Count - heard:N0}")
            );
        }
    }
}
