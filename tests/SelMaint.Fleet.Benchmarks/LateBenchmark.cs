using System.Buffers;
using System.Diagnostics;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// The processor time of late facts beside that of the same facts in order. One sender sends each load to an asset of
/// its own, and a smaller round of all the loads warms the processes up.
/// </summary>
internal sealed class LateBenchmark(Installation installation)
{
    private const int Components = SimulatedFleet.ComponentsPerAsset;
    private const int Assets = 30;
    private const int ReportsBehind = 3;
    private const int HoursPerRequest = 50;
    private const int HoursPerMission = 100;

    private readonly SimulatedFleet fleet = new(Assets);
    private int lastAsset = -1;

    private Api Api => installation.Api;

    public async Task RunAsync()
    {
        await installation.StartAsync();
        await fleet.RegisterAsync(Api);
        await GatewaysAsync(1_000, behind: ReportsBehind);
        await GatewaysAsync(1_000, behind: 0);
        await HistoryAsync(1_000, newestFirst: true);
        await HistoryAsync(1_000, newestFirst: false);

        var inStep = await GatewaysAsync(1_000, behind: 0);
        var lagging = await GatewaysAsync(1_000, ReportsBehind);
        Console.WriteLine(
            $"two gateways: {inStep:F2} s in step, {lagging:F2} s with one behind, {lagging / inStep:F2} times"
        );
        foreach (var hours in (int[])[400, 2_000])
        {
            var ordered = await HistoryAsync(hours, newestFirst: false);
            var reversed = await HistoryAsync(hours, newestFirst: true);
            var plans = await Api.ListAsync($"/v1/plans?asset={SimulatedFleet.IdOf(lastAsset)}");
            Console.WriteLine(
                $"{hours * (Components + 1):N0} facts: {ordered:F2} s in order, {reversed:F2} s newest first, "
                    + $"{reversed / ordered:F2} times, with {plans.Count} revisions of {hours / HoursPerMission} plans"
            );
        }

        Console.WriteLine($"404,000 facts: {await HistoryAsync(4_000, newestFirst: false):F2} s in order");
        var large = lastAsset;
        await OldSamplesAsync(large, "noise");
        await OldSamplesAsync(large, "vibration");
    }

    private static ArrayBufferWriter<byte> Body(Action<ArrayBufferWriter<byte>> write)
    {
        var body = new ArrayBufferWriter<byte>();
        write(body);
        return body;
    }

    // Each request is worked off before the next, as in service. Requests that wait together would share a replay.
    private Task<double> GatewaysAsync(int reports, int behind)
    {
        var asset = ++lastAsset;
        var half = Components / 2;
        var requests =
            from step in Enumerable.Range(1, reports + behind)
            from gateway in (int[])[0, 1]
            let hour = step - (gateway * behind)
            where hour >= 1 && hour <= reports
            select Body(body =>
                SimulatedFleet.WritePart(
                    body,
                    asset,
                    hour,
                    gateway == 0 ? hour : null,
                    Enumerable.Range(gateway * half, half)
                )
            );
        return SecondsForAsync(requests, pause: TimeSpan.FromMilliseconds(10));
    }

    private Task<double> HistoryAsync(int hours, bool newestFirst)
    {
        var asset = ++lastAsset;
        var parts = Enumerable.Range(1, hours).Chunk(HoursPerRequest);
        var requests = (newestFirst ? parts.Reverse() : parts).Select(part =>
            Body(body => Array.ForEach(part, hour => Write(body, hour)))
        );
        return SecondsForAsync(requests, pause: TimeSpan.FromMilliseconds(100));

        void Write(ArrayBufferWriter<byte> body, int hour)
        {
            SimulatedFleet.WritePart(body, asset, hour, hour, Enumerable.Range(0, Components));
            if (hour % HoursPerMission == 0)
            {
                SimulatedFleet.Write(
                    body,
                    $"{new Facts(SimulatedFleet.IdOf(asset)).MissionEnded(hour, $"{hour}").ToJsonString()}\n"
                );
            }
        }
    }

    private async Task<double> SecondsForAsync(IEnumerable<ArrayBufferWriter<byte>> requests, TimeSpan pause)
    {
        var use = new ProcessorUse(installation);
        foreach (var body in requests)
        {
            await new Load(Api, fleet).PostAsync(body);
            await Task.Delay(pause);
        }

        await Api.SettleAsync();
        return use.SecondsWithoutLoad();
    }

    private async Task OldSamplesAsync(int asset, string sensor)
    {
        var other = new Facts(SimulatedFleet.IdOf(++lastAsset));
        await Api.GetAsync($"/v1/assets/{other.Asset}");
        var use = new ProcessorUse(installation);
        var longest = TimeSpan.Zero;
        foreach (var turn in Enumerable.Range(1, 5))
        {
            var time = $"2000-01-0{turn}T00:00:00Z";
            var id = SimulatedFleet.IdOf(asset);
            await Api.PostFactsAsync([
                new
                {
                    asset = id,
                    time,
                    kind = "sensor",
                    component = "c1",
                    sensor,
                    value = 2.5,
                },
            ]);

            // By then a deferred replay has begun.
            await Task.Delay(TimeSpan.FromSeconds(1.2));
            var clock = Stopwatch.StartNew();
            await Api.PostFactsAsync([other.Meter(turn, turn)]);
            while (
                (double)(await Api.GetAsync($"/v1/assets/{other.Asset}"))["meter"]! < turn && clock.Elapsed.Minutes < 1
            )
            {
                await Task.Delay(5);
            }

            longest = clock.Elapsed > longest ? clock.Elapsed : longest;
            await Api.SettleAsync();
        }

        Console.WriteLine(
            $"five old samples of {sensor} on 404,000 facts: {use.SecondsWithoutLoad():F2} s, "
                + $"and another asset waited {longest.TotalSeconds:F3} s at most"
        );
    }
}
