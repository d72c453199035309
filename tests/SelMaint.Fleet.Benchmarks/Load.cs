using System.Buffers;
using System.Diagnostics;
using System.Net;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>Writes some facts about one asset, and returns how many.</summary>
internal delegate int FactWriter(ArrayBufferWriter<byte> body, int asset);

/// <summary>Sends a simulated fleet's facts over HTTP, as a well-behaved client does.</summary>
internal sealed class Load(Api api, SimulatedFleet fleet, int senders = 2)
{
    public const int FactsPerRequest = 1_000;

    /// <summary>Sends as fast as back-pressure allows.</summary>
    /// <returns>
    /// The facts sent, and the time from the first request until the last of them had been applied and committed.
    /// </returns>
    public async Task<(long Facts, double Seconds)> FloodAsync(
        FactWriter write,
        TimeSpan duration,
        long maxFacts = long.MaxValue
    )
    {
        var clock = Stopwatch.StartNew();
        var sent = await Task.WhenAll(
            Enumerable
                .Range(0, senders)
                .Select(sender =>
                    Task.Run(async () =>
                    {
                        var body = new ArrayBufferWriter<byte>(1 << 18);
                        var facts = 0L;
                        var asset = sender;
                        while (clock.Elapsed < duration && facts < maxFacts / senders)
                        {
                            body.ResetWrittenCount();
                            for (
                                var start = facts;
                                facts - start < FactsPerRequest;
                                asset = asset + senders < fleet.Assets ? asset + senders : sender
                            )
                            {
                                facts += write(body, asset);
                            }

                            await PostAsync(body);
                        }

                        return facts;
                    })
                )
        );
        await api.SettleAsync();
        return (sent.Sum(), clock.Elapsed.TotalSeconds);
    }

    public Task PostAsync(ArrayBufferWriter<byte> body) => Eventually.TrueAsync("the facts are accepted", async () =>
        {
            using var content = new ReadOnlyMemoryContent(body.WrittenMemory)
            {
                Headers = { ContentType = new("application/x-ndjson") },
            };
            var answer = await api.TryAsync(HttpMethod.Post, "/v1/facts", content);
            if (answer.Status == HttpStatusCode.TooManyRequests)
            {
                await Task.Delay(answer.Headers.RetryAfter!.Delta!.Value);
                return false;
            }

            return answer.EnsureSuccess().Status == HttpStatusCode.Accepted;
        });
}
