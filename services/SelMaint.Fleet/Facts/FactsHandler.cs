using System.Diagnostics;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Designs;
using SelMaint.Platform;
using SelMaint.Platform.Messaging;

namespace SelMaint.Fleet.Facts;

/// <summary>
/// Deals facts out to their assets. Messages that are waiting together are merged, so the further behind the fleet is,
/// the fewer calls and commits each fact costs. Each asset commits for itself and a fact added twice changes nothing,
/// so the message is simply removed once all its assets have it.
/// </summary>
internal sealed class FactsHandler : IHandler<FactsReceived>
{
    // As many as one commit takes.
    private const int FactsPerRound = 50_000;

    // A round waits for its calls, so that the next gathers more. One that waited for a slow asset would stop the rest,
    // so it waits only for about as long as its facts should take.
    private static readonly TimeSpan LeastPatience = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan PatiencePerFact = TimeSpan.FromMicroseconds(20);

    // An asset's next call waits for its last, which keeps its facts in order. Only one round at a time is here.
    private readonly Dictionary<string, Task> unfinished = [];
    private readonly AssetDirectory assets;
    private readonly DesignCatalog designs;
    private readonly FleetMetrics metrics;
    private readonly Coalescer<Arrival, Dictionary<string, Task>> rounds;

    public FactsHandler(AssetDirectory assets, DesignCatalog designs, FleetMetrics metrics)
    {
        this.assets = assets;
        this.designs = designs;
        this.metrics = metrics;
        rounds = new(DealAsync, arrival => arrival.Message.Facts.Count, FactsPerRound);
    }

    public async Task HandleAsync(IncomingMessage<FactsReceived> incoming, CancellationToken cancellation)
    {
        var message = incoming.Message;
        var arrival = new Arrival(message.Facts.ToLookup(fact => fact.Asset), message, Activity.Current?.Id);
        var calls = await rounds.SubmitAsync(arrival).WaitAsync(cancellation);
        await Task.WhenAll(arrival.ByAsset.Select(asset => calls[asset.Key])).WaitAsync(cancellation);
    }

    private async Task<Dictionary<string, Task>> DealAsync(IReadOnlyList<Arrival> arrivals)
    {
        var epoch = await designs.EpochAsync();
        foreach (var (asset, _) in unfinished.Where(call => call.Value.IsCompleted))
        {
            unfinished.Remove(asset);
        }

        var calls = arrivals
            .SelectMany(arrival => arrival.ByAsset, (arrival, facts) => (Arrival: arrival, Facts: facts))
            .GroupBy(part => part.Facts.Key)
            .ToDictionary(
                asset => asset.Key,
                asset =>
                {
                    // What the asset publishes continues the trace of a mission's end if there is one.
                    var traced = asset.FirstOrDefault(
                        part => part.Facts.Any(fact => fact.Kind == FactKind.MissionEnded),
                        asset.First()
                    );
                    var parts = asset.Select(part => part.Arrival.Message with { Facts = [.. part.Facts] });
                    return AddAsync(asset.Key, new AssetFacts([.. parts], traced.Arrival.TraceParent), epoch);
                }
            );
        var awaited = calls.Where(call => !unfinished.ContainsKey(call.Key)).Select(call => call.Value);
        var patience = LeastPatience + (PatiencePerFact * arrivals.Sum(arrival => arrival.Message.Facts.Count));
        await Task.WhenAll(awaited).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var (asset, call) in calls)
        {
            unfinished[asset] = call;
        }

        return calls;
    }

    private async Task AddAsync(string asset, AssetFacts facts, long designEpoch)
    {
        if (unfinished.TryGetValue(asset, out var earlier))
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        metrics.FactsStored.Add(await assets.CallAsync(asset, grain => grain.AddAsync(facts, designEpoch)));
    }

    private sealed record Arrival(ILookup<string, Fact> ByAsset, FactsReceived Message, string? TraceParent);
}
