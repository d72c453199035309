using System.Buffers;
using System.Diagnostics;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// Times missions' ends to their plans under a steady load. Requests go out on schedule whether or not earlier ones are
/// answered, and each delay counts from when its request was due. A plan counts as published when an outside consumer
/// has it or, embedded, when the API shows it.
/// </summary>
internal sealed class LatencyBenchmark(Installation installation, SimulatedFleet fleet, Load load)
{
    private const int MaxRequestsInFlight = 32;
    private const int FactsPerSecond = 12_500;

    private int asset;

    public async Task RunAsync(TimeSpan warmUp, TimeSpan measured)
    {
        await using var consumer = installation is ClusterInstallation cluster
            ? await OutsideConsumer.ConnectAsync(cluster.RabbitMq)
            : null;
        using var inFlight = new SemaphoreSlim(MaxRequestsInFlight);
        var requests = new List<Task<(string Mission, TimeSpan Due, long? ShownAt)>>();
        var start = Stopwatch.GetTimestamp();
        var facts = 0L;
        await SendUntilAsync(warmUp);
        var warmUpRequests = requests.Count;
        var warmUpFacts = facts;
        var use = new ProcessorUse(installation);
        await SendUntilAsync(warmUp + measured);
        var rate = facts / Stopwatch.GetElapsedTime(start).TotalSeconds;
        use.Print(facts - warmUpFacts);

        var sent = await Task.WhenAll(requests);
        await installation.Api.SettleAsync();
        var heardAt = consumer?.Events.ToLookup(each => (string?)each.Body["plan"]?["mission"], each => each.Timestamp);
        var delays = Array.ConvertAll(sent, each =>
            (
                Stopwatch.GetElapsedTime(start, each.ShownAt ?? heardAt![each.Mission].First()) - each.Due
            ).TotalMilliseconds
        );
        Console.WriteLine($"warming up, {Describe(delays[..warmUpRequests])}");
        Console.WriteLine($"at {rate:N0} facts/s, {Describe(delays[warmUpRequests..])}");

        async Task SendUntilAsync(TimeSpan end)
        {
            while (TimeSpan.FromSeconds((double)facts / FactsPerSecond) is var due && due < end)
            {
                var body = new ArrayBufferWriter<byte>(1 << 17);
                var before = facts;
                while (facts - before < Load.FactsPerRequest)
                {
                    facts += fleet.WriteReport(body, asset = (asset + 1) % fleet.Assets);
                }

                var mission = fleet.WriteMissionEnd(body, asset);
                await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - Stopwatch.GetElapsedTime(start)).Ticks)));
                await inFlight.WaitAsync();
                requests.Add(SendAsync(body, SimulatedFleet.IdOf(asset), mission, due));
            }
        }

        async Task<(string, TimeSpan, long?)> SendAsync(
            ArrayBufferWriter<byte> body,
            string id,
            string mission,
            TimeSpan due
        )
        {
            await load.PostAsync(body);
            await Eventually.TrueAsync($"mission {mission} has a plan", async () =>
                consumer is not null
                || (await installation.Api.ListAsync($"/v1/plans?asset={id}&mission={mission}")).Count > 0
            );
            inFlight.Release();
            return (mission, due, consumer is null ? Stopwatch.GetTimestamp() : null);
        }
    }

    private static string Describe(IEnumerable<double> delays)
    {
        var sorted = delays.Order().ToList();
        return $"{sorted.Count} plans: median {Quantile(0.5):F0} ms, p99 {Quantile(0.99):F0} ms, "
            + $"longest {sorted[^1]:F0} ms";

        double Quantile(double share) => sorted[(int)Math.Ceiling(share * sorted.Count) - 1];
    }
}
