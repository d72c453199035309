using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// Assets of 100 components, each with a sensor that bears on its hazard, and their facts as JSON Lines.
/// </summary>
internal sealed class SimulatedFleet(int assets)
{
    public const int ComponentsPerAsset = 100;

    private const int LongestLine = 200;

    private readonly int[] hours = new int[assets];
    private readonly int[] nextComponent = new int[assets];

    public int Assets => assets;

    public static string IdOf(int asset) => $"asset-{asset}";

    public async Task RegisterAsync(Api api)
    {
        await api.PutAsync("/v1/designs/benchmark", Design());
        await Parallel.ForAsync(0, assets, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (asset, _) =>
            await api.PutAsync($"/v1/assets/{IdOf(asset)}", new { design = "benchmark" })
        );
    }

    /// <summary>The asset's next hour: its meter and a sample for each component.</summary>
    /// <returns>The number of facts written.</returns>
    public int WriteReport(ArrayBufferWriter<byte> body, int asset)
    {
        var hour = ++hours[asset];
        return WritePart(body, asset, hour, hour, Enumerable.Range(0, ComponentsPerAsset));
    }

    /// <summary>One sample of the asset's next component, at a new time and with a new meter reading.</summary>
    /// <param name="usage">How far the meter has run since the sample before.</param>
    public int WriteLoneSample(ArrayBufferWriter<byte> body, int asset, decimal usage)
    {
        var time = Facts.TimeAt(++hours[asset]);
        var component = nextComponent[asset]++ % ComponentsPerAsset;
        var value = ValueOf(asset, component, hours[asset]);
        WriteSample(body, asset, component, time, value, $",\"meter\":{usage * hours[asset]}");
        return 1;
    }

    /// <summary>A part of any hour's report, which leaves the asset's own count of hours alone.</summary>
    /// <param name="usage">Null for a part without a reading.</param>
    public static int WritePart(
        ArrayBufferWriter<byte> body,
        int asset,
        int hour,
        double? usage,
        IEnumerable<int> components,
        Func<bool>? isBad = null
    )
    {
        var time = Facts.TimeAt(hour);
        var facts = 0;
        if (usage is not null)
        {
            WriteHead(body, asset, time);
            Write(body, FormattableString.Invariant($",\"kind\":\"meter\",\"meter\":{usage}}}\n"));
            facts++;
        }

        foreach (var component in components)
        {
            WriteSample(
                body,
                asset,
                component,
                time,
                isBad?.Invoke() == true ? -9999 : ValueOf(asset, component, hour)
            );
            facts++;
        }

        return facts;
    }

    /// <returns>The mission's id.</returns>
    public string WriteMissionEnd(ArrayBufferWriter<byte> body, int asset)
    {
        var mission = $"{asset}-{hours[asset]}";
        Write(body, $"{new Facts(IdOf(asset)).MissionEnded(hours[asset], mission).ToJsonString()}\n");
        return mission;
    }

    public static void Write(ArrayBufferWriter<byte> body, string text) => Encoding.UTF8.GetBytes(text, body);

    private static void WriteHead(ArrayBufferWriter<byte> body, int asset, string time)
    {
        Utf8.TryWrite(body.GetSpan(LongestLine), $"{{\"asset\":\"asset-{asset}\",\"time\":\"{time}\"", out var length);
        body.Advance(length);
    }

    private static double ValueOf(int asset, int component, int hour) =>
        1.5 + ((((asset * 31) + (component * 17) + (hour * 7)) % 100) / 100.0);

    private static void WriteSample(
        ArrayBufferWriter<byte> body,
        int asset,
        int component,
        string time,
        double value,
        string more = ""
    )
    {
        WriteHead(body, asset, time);
        Utf8.TryWrite(
            body.GetSpan(LongestLine),
            CultureInfo.InvariantCulture,
            $$""","kind":"sensor","component":"c{{component}}","sensor":"vibration","value":"""
                + $"{value:F2}{more}}}\n",
            out var length
        );
        body.Advance(length);
    }

    // Aged components in pairs, under a budget and a break that both bind, so that each plan is a real search.
    private static object Design()
    {
        var random = new Random(1);
        var types = Enumerable
            .Range(0, 10)
            .ToDictionary(
                type => $"t{type}",
                _ => new
                {
                    lifetime = new
                    {
                        distribution = "weibull",
                        shape = 1.5 + (2 * random.NextDouble()),
                        scale = random.Next(8_000, 16_000),
                    },
                    policy = new { threshold = 0.9 },
                    covariates = new[]
                    {
                        new
                        {
                            sensor = "vibration",
                            coefficient = 0.5,
                            baseline = 2,
                        },
                    },
                    actions = new object[]
                    {
                        new
                        {
                            id = "repair",
                            on = "failed",
                            cost = random.Next(5, 20),
                            duration = 1,
                        },
                        new
                        {
                            id = "service",
                            ageFactor = 0.4,
                            hazardFactor = 1.05,
                            cost = random.Next(20, 60),
                            duration = random.Next(1, 4),
                        },
                        new
                        {
                            id = "replace",
                            renews = true,
                            cost = random.Next(80, 200),
                            duration = random.Next(3, 8),
                        },
                    },
                }
            );
        var pairs = Enumerable
            .Range(0, ComponentsPerAsset)
            .Chunk(2)
            .Select(pair => new { parallel = pair.Select(index => $"c{index}") });
        return new
        {
            types,
            components = Enumerable
                .Range(0, ComponentsPerAsset)
                .Select(index => new
                {
                    id = $"c{index}",
                    type = $"t{random.Next(10)}",
                    age = random.Next(8_000),
                })
                .ToList(),
            structure = new { series = pairs },
            mission = new { duration = 500 },
            @break = new { duration = 24, crew = new { size = 2 } },
            objective = "maxReliability",
            budget = 900,
        };
    }
}
