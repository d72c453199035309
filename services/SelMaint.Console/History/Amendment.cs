using SelMaint.Console.Assets;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Facts;

namespace SelMaint.Console.History;

/// <summary>Facts sent to correct, retract or confirm others, followed until they have had their effect.</summary>
public sealed class Amendment
{
    // From the intake to the asset's state, from there to the planner, and on to its queue of long solves.
    private const int Hops = 3;

    private readonly ApiClient api;
    private readonly TimeProvider clock;
    private readonly AssetSnapshot before;
    private readonly DateTimeOffset comparedAt;
    private long lastHop;
    private int hopsLeft = Hops;

    private Amendment(
        ApiClient api,
        TimeProvider clock,
        IReadOnlyList<Fact> sent,
        AssetSnapshot before,
        DateTimeOffset comparedAt
    )
    {
        this.api = api;
        this.clock = clock;
        this.before = before;
        this.comparedAt = comparedAt;
        Sent = sent;
        lastHop = clock.GetTimestamp();
    }

    /// <summary>The first is about the asset that is compared.</summary>
    internal IReadOnlyList<Fact> Sent { get; }

    /// <summary>So far.</summary>
    internal IReadOnlyList<Difference> Changes { get; private set; } = [];

    internal bool IsSettled { get; private set; }

    /// <summary>Whether others have sent facts meanwhile, whose effect is among the changes.</summary>
    internal bool IsOvertaken { get; private set; }

    /// <summary>In one request, so that a correction is stored whole or not at all.</summary>
    internal static async Task<Amendment> SendAsync(
        ApiClient api,
        TimeProvider clock,
        AssetState? asset,
        IReadOnlyList<Fact> facts
    )
    {
        // An asset that is yet to start has no state now.
        var now = clock.GetUtcNow();
        var at = asset?.Status.Since is { } since && since > now ? since : now;
        var before = await AssetSnapshot.ReadAsync(api, facts[0].Asset, asset, at);
        await api.PostFactsAsync(facts);
        return new Amendment(api, clock, facts, before, at);
    }

    internal async Task FollowAsync()
    {
        if (IsSettled)
        {
            return;
        }

        var hasArrived = await HasArrivedAsync();
        var after = await AssetSnapshot.ReadAsync(api, Sent[0].Asset, before.State, comparedAt);
        var lastHeard = after.State?.Status.LastFactAt;
        Changes = Differences.Between(before, after, Sent);
        IsOvertaken = lastHeard > before.State?.Status.LastFactAt && Sent.All(fact => lastHeard > fact.Time);
        IsSettled = hasArrived;
    }

    // A busy fleet's queues are never all empty. There a hop is over once no message from before it is left.
    private async Task<bool> HasArrivedAsync()
    {
        var waited = clock.GetElapsedTime(lastHop).TotalSeconds;
        var busy = (await api.ListQueuesAsync()).Items.Where(queue => queue.Pending > 0).ToList();
        if (busy.TrueForAll(queue => queue.LagSeconds < waited))
        {
            hopsLeft--;
            lastHop = clock.GetTimestamp();
        }

        return busy is [] || hopsLeft <= 0;
    }
}
