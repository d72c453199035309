using System.Buffers;
using System.Diagnostics;
using SelMaint.StandIns;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>Measures a whole installation from outside. The load generator shares the machine with it.</summary>
internal sealed class LoadBenchmark(Installation installation, int components)
{
    // How many requests of a realistic fleet are under way at once.
    private const int Gateways = 16;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(40);

    private readonly SimulatedFleet fleet = new(Math.Max(Gateways, components / SimulatedFleet.ComponentsPerAsset));

    private Load Load => new(installation.Api, fleet);

    public async Task RunAsync(string benchmark)
    {
        // A short backlog keeps the senders at the pace of the fleet, so the rate is one that could go on.
        installation.Variables["SELMAINT_MAX_BACKLOG"] = "100000";
        installation.Variables["SELMAINT_ALLOW_HOST"] = "127.0.0.1";
        await installation.StartAsync();
        var clock = Stopwatch.StartNew();
        await fleet.RegisterAsync(installation.Api);
        Console.WriteLine(
            $"registered {fleet.Assets * SimulatedFleet.ComponentsPerAsset:N0} components in "
                + $"{clock.Elapsed.TotalSeconds:F1} s"
        );
        await (
            benchmark switch
            {
                "scale" => ReportOnceAsync(),
                "scattered" => ThroughputAsync(
                    Load,
                    (body, asset) => fleet.WriteLoneSample(body, asset, usage: 0.01m),
                    thenLatency: false
                ),
                "realistic" => RealisticAsync(),
                _ => ThroughputAsync(Load, fleet.WriteReport, thenLatency: benchmark == "latency"),
            }
        );
    }

    private async Task RealisticAsync()
    {
        var first = new ArrayBufferWriter<byte>();
        for (var asset = 0; asset < fleet.Assets; asset++)
        {
            RealisticLoad.WriteFirstReading(first, asset);
        }

        await Load.PostAsync(first);
        await installation.Api.SettleAsync();
        await using var receiver = new WebhookReceiver();
        await installation.Api.PutAsync("/v1/subscriptions/benchmark", receiver.Subscription());
        var load = new Load(installation.Api, fleet, Gateways);
        await ThroughputAsync(load, new RealisticLoad(fleet.Assets).Write, thenLatency: false);
        await Eventually.TrueAsync("every event is delivered", async () =>
            (await installation.Api.ListAsync("/v1/deliveries?status=pending")).Count == 0
        );
        var events = receiver.Received.CountBy(each => each.Name);
        Console.WriteLine($"the webhook had {string.Join(", ", events.Select(each => $"{each.Value:N0} {each.Key}"))}");
    }

    private async Task ThroughputAsync(Load load, FactWriter write, bool thenLatency)
    {
        var warmUp = await load.FloodAsync(write, WarmUp);
        Console.WriteLine($"warming up, {warmUp.Facts / warmUp.Seconds:N0} facts/s");
        var use = new ProcessorUse(installation);
        var (facts, seconds) = await load.FloodAsync(write, Measured);
        Console.WriteLine($"{facts:N0} facts committed in {seconds:F1} s: {facts / seconds:N0} facts/s");
        use.Print(facts);
        PrintPeakMemory();
        if (installation is ClusterInstallation cluster)
        {
            Console.WriteLine($"{await cluster.SqlAsync("SELECT COUNT(*) FROM cbm_alerts"):N0} alerts in all");
            var stored = Convert.ToInt64(await cluster.SqlAsync("SELECT SUM(fact_count) FROM fleet_assets"), null);
            var bytes = (long)
                (
                    await cluster.SqlAsync(
                        "SELECT pg_total_relation_size('fleet_facts') + pg_total_relation_size('fleet_checkpoints')"
                    )
                )!;
            Console.WriteLine(
                $"stored {stored:N0} of the {warmUp.Facts + facts:N0} facts sent, at {bytes / stored} bytes each"
            );
            var copyRate = await BareCopy.RowsPerSecondAsync(cluster.Postgres);
            Console.WriteLine(
                $"bare COPY: {copyRate:N0} rows/s, of which the above is {facts / seconds / copyRate:P1}"
            );
        }
        else
        {
            var bytes = new DirectoryInfo(installation.Folder).GetFiles().Sum(file => file.Length);
            Console.WriteLine($"{bytes / (warmUp.Facts + facts)} bytes a fact on disk");
        }

        if (thenLatency)
        {
            await new LatencyBenchmark(installation, fleet, Load).RunAsync(WarmUp, Measured);
        }
    }

    private async Task ReportOnceAsync()
    {
        var factsInReports = fleet.Assets * (SimulatedFleet.ComponentsPerAsset + 1L);
        var (facts, seconds) = await Load.FloodAsync(fleet.WriteReport, TimeSpan.FromMinutes(10), factsInReports);
        Console.WriteLine($"a report on every component: {facts:N0} facts in {seconds:F1} s");
        PrintPeakMemory();
    }

    private void PrintPeakMemory()
    {
        var peaks = installation
            .ProcessIds.Select(id => Process.GetProcessById(id).PeakWorkingSet64 / 1_000_000)
            .ToList();
        Console.WriteLine($"peak memory of the services: {peaks.Sum():N0} MB ({string.Join(" + ", peaks)})");
    }
}
