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

    // Rounds take turns so that an asset's facts reach it in order, but one slow asset must not stop the rest.
    private static readonly TimeSpan StragglerPatience = TimeSpan.FromSeconds(2);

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
        await Task.WhenAll(calls.Values)
            .WaitAsync(StragglerPatience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return calls;
    }

    private async Task AddAsync(string asset, AssetFacts facts, long designEpoch) =>
        metrics.FactsStored.Add(await assets.CallAsync(asset, grain => grain.AddAsync(facts, designEpoch)));

    private sealed record Arrival(ILookup<string, Fact> ByAsset, FactsReceived Message, string? TraceParent);
}
