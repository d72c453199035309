using System.Buffers;
using System.Diagnostics;
using System.Net;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>Measures a whole installation from outside. The load generator shares the machine with it.</summary>
internal sealed class LoadBenchmark(Installation installation, int components)
{
    private const int Senders = 2;
    private const int MaxRequestsInFlight = 32;
    private const int FactsPerRequest = 1_000;
    private const int SteadyFactsPerSecond = 12_500;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(40);

    private readonly SimulatedFleet fleet = new(Math.Max(Senders, components / SimulatedFleet.ComponentsPerAsset));

    private Api Api => installation.Api;

    public async Task RunAsync(string benchmark)
    {
        // A short backlog keeps the senders at the pace of the fleet, so the rate is one that could go on.
        installation.Variables["SELMAINT_MAX_BACKLOG"] = "100000";
        await installation.StartAsync();
        var clock = Stopwatch.StartNew();
        await fleet.RegisterAsync(Api);
        Console.WriteLine($"registered {fleet.Assets * SimulatedFleet.ComponentsPerAsset:N0} components in {clock.Elapsed.TotalSeconds:F1} s");
        await (benchmark switch
        {
            "throughput" => ThroughputAsync(fleet.WriteReport),
            "scattered" => ThroughputAsync(fleet.WriteLoneSample),
            "latency" => LatencyAsync(),
            _ => ScaleAsync(),
        });
    }

    private async Task ThroughputAsync(Func<ArrayBufferWriter<byte>, int, int> write)
    {
        var warmUp = await FloodAsync(write, WarmUp, long.MaxValue);
        var cpuBefore = ProcessorSeconds();
        var (facts, seconds) = await FloodAsync(write, Measured, long.MaxValue);
        Console.WriteLine($"{facts:N0} facts committed in {seconds:F1} s: {facts / seconds:N0} facts/s");
        Console.WriteLine($"processor µs a fact, by service: {string.Join(", ", ProcessorSeconds().Zip(cpuBefore, (after, before) => $"{(after - before) * 1e6 / facts:F1}"))}");
        PrintPeakMemory();
        if (installation is ClusterInstallation cluster)
        {
            var stored = Convert.ToInt64(await cluster.SqlAsync("SELECT SUM(fact_count) FROM fleet_assets"), null);
            var bytes = (long)(await cluster.SqlAsync("SELECT pg_total_relation_size('fleet_facts') + pg_total_relation_size('fleet_checkpoints')"))!;
            Console.WriteLine($"stored {stored:N0} of the {warmUp.Facts + facts:N0} facts sent, at {bytes / stored} bytes each");
            var copyRate = await BareCopy.RowsPerSecondAsync(cluster.Postgres);
            Console.WriteLine($"bare COPY: {copyRate:N0} rows/s, of which the above is {facts / seconds / copyRate:P1}");
        }
        else
        {
            await installation.StopAsync();
            Console.WriteLine(
                $"{new DirectoryInfo(installation.Folder).GetFiles().Sum(file => file.Length) / (warmUp.Facts + facts)} bytes a fact on disk");
        }
    }

    private async Task ScaleAsync()
    {
        var (facts, seconds) = await FloodAsync(
            fleet.WriteReport, TimeSpan.FromMinutes(10), maxFacts: fleet.Assets * (SimulatedFleet.ComponentsPerAsset + 1L));
        Console.WriteLine($"a report on every component: {facts:N0} facts in {seconds:F1} s");
        PrintPeakMemory();
    }

    // Requests go out on schedule whether or not earlier ones are answered, and each delay counts from when its request was due.
    private async Task LatencyAsync()
    {
        await using var consumer = installation is ClusterInstallation cluster ? await OutsideConsumer.ConnectAsync(cluster.RabbitMq) : null;
        await FloodAsync(fleet.WriteReport, WarmUp, long.MaxValue);
        using var inFlight = new SemaphoreSlim(MaxRequestsInFlight);
        var requests = new List<Task<(string Mission, TimeSpan Due, long? ShownAt)>>();
        var (start, facts, asset) = (Stopwatch.GetTimestamp(), 0L, 0);
        for (var due = TimeSpan.Zero; due < WarmUp + Measured; due = TimeSpan.FromSeconds((double)facts / SteadyFactsPerSecond))
        {
            var body = new ArrayBufferWriter<byte>(1 << 17);
            for (var before = facts; facts - before < FactsPerRequest;)
            {
                facts += fleet.WriteReport(body, asset = (asset + 1) % fleet.Assets);
            }

            var mission = fleet.WriteMissionEnd(body, asset);
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - Stopwatch.GetElapsedTime(start)).Ticks)));
            await inFlight.WaitAsync();
            requests.Add(SendAsync(body, SimulatedFleet.IdOf(asset), mission, due));
        }

        var rate = facts / Stopwatch.GetElapsedTime(start).TotalSeconds;
        var sent = await Task.WhenAll(requests);
        await Api.SettleAsync();
        var heardAt = consumer?.Events.ToLookup(each => (string?)each.Body["plan"]?["mission"], each => each.Timestamp);
        var delays = sent.Where(each => each.Due >= WarmUp)
            .Select(each => (Stopwatch.GetElapsedTime(start, each.ShownAt ?? heardAt![each.Mission].First()) - each.Due).TotalMilliseconds)
            .Order()
            .ToList();
        Console.WriteLine(
            $"{delays.Count} plans at {rate:N0} facts/s: median {delays[delays.Count / 2]:F0} ms, "
            + $"p99 {delays[(int)Math.Ceiling(0.99 * delays.Count) - 1]:F0} ms, longest {delays[^1]:F0} ms");

        // A plan counts as published when an outside consumer has it or, embedded, when the API shows it.
        async Task<(string, TimeSpan, long?)> SendAsync(ArrayBufferWriter<byte> body, string id, string mission, TimeSpan due)
        {
            await PostAsync(body);
            await Eventually.TrueAsync($"mission {mission} has a plan", async () =>
                consumer is not null || (await Api.ListAsync($"/v1/plans?asset={id}&mission={mission}")).Count > 0);
            inFlight.Release();
            return (mission, due, consumer is null ? Stopwatch.GetTimestamp() : null);
        }
    }

    /// <returns>The facts sent, and the time from the first request until the last of them had been applied and committed.</returns>
    private async Task<(long Facts, double Seconds)> FloodAsync(Func<ArrayBufferWriter<byte>, int, int> write, TimeSpan duration, long maxFacts)
    {
        var clock = Stopwatch.StartNew();
        var sent = await Task.WhenAll(Enumerable.Range(0, Senders).Select(sender => Task.Run(async () =>
        {
            var (body, facts, asset) = (new ArrayBufferWriter<byte>(1 << 18), 0L, sender);
            while (clock.Elapsed < duration && facts < maxFacts / Senders)
            {
                body.ResetWrittenCount();
                for (var start = facts; facts - start < FactsPerRequest; asset = asset + Senders < fleet.Assets ? asset + Senders : sender)
                {
                    facts += write(body, asset);
                }

                await PostAsync(body);
            }

            return facts;
        })));
        await Api.SettleAsync();
        return (sent.Sum(), clock.Elapsed.TotalSeconds);
    }

    private Task PostAsync(ArrayBufferWriter<byte> body) => Eventually.TrueAsync("the facts are accepted", async () =>
    {
        using var content = new ReadOnlyMemoryContent(body.WrittenMemory) { Headers = { ContentType = new("application/x-ndjson") } };
        var answer = await Api.TryAsync(HttpMethod.Post, "/v1/facts", content);
        if (answer.Status == HttpStatusCode.TooManyRequests)
        {
            await Task.Delay(answer.Headers.RetryAfter!.Delta!.Value);
            return false;
        }

        return answer.EnsureSuccess().Status == HttpStatusCode.Accepted;
    });

    private void PrintPeakMemory() =>
        Console.WriteLine(
            $"peak memory of the services: {installation.ProcessIds.Sum(id => Process.GetProcessById(id).PeakWorkingSet64) / 1e6:N0} MB");

    private List<double> ProcessorSeconds() => [.. installation.ProcessIds.Select(id => Process.GetProcessById(id).TotalProcessorTime.TotalSeconds)];
}
