using SelMaint.Contracts.Messages;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest;

/// <summary>
/// Holds the facts that wait to be applied to <c>--max-backlog</c>. The backlog's last sample turns senders away early
/// and cheaply. What decides is a count in the transaction that would add the facts, which processes take in turn.
/// </summary>
internal sealed class BacklogRoom(Backlog backlog, ServerSettings settings)
{
    // Counting is slow when the backlog is long, so a process that sees ample room adds up to one part in this many of
    // the limit between counts. That is also the most by which each further ingest process can overshoot.
    private const int PartsBetweenCounts = 50;

    private long lastCount;
    private long addedSinceCount;

    public int Limit => settings.MaxBacklog;

    /// <summary>Refuses facts for which the last sample shows no room.</summary>
    public void Expect(long weight)
    {
        var waiting = backlog.WeightOf<FactsReceived>();
        if (!Fits(weight, waiting))
        {
            throw Refusal(waiting);
        }
    }

    /// <summary>Decides which submissions the transaction may add. Calls must not overlap.</summary>
    /// <returns>For each weight, null if it was given room, or else the weight that it found waiting.</returns>
    public async Task<long?[]> AllotAsync(Transaction transaction, IReadOnlyList<int> weights)
    {
        var uncounted = addedSinceCount + weights.Sum(weight => (long)weight);
        var lastKnown = Math.Max(lastCount, backlog.WeightOf<FactsReceived>());
        if (uncounted > Limit / PartsBetweenCounts || lastKnown + uncounted > Limit)
        {
            await transaction.LockAsync("backlog of facts");
            lastCount = await backlog.CountWeightAsync<FactsReceived>(transaction);
            addedSinceCount = 0;
            return Allot(weights, ref lastCount, alreadyWaiting: 0);
        }

        return Allot(weights, ref addedSinceCount, lastCount);
    }

    public RefusedException Refusal(long waiting) =>
        RefusedException.Busy(
            $"{waiting:N0} facts are waiting to be applied and the limit is {Limit:N0}. "
                + "Nothing was stored; send these again, or fewer at a time."
        );

    private long?[] Allot(IReadOnlyList<int> weights, ref long tally, long alreadyWaiting)
    {
        var refusals = new long?[weights.Count];
        for (var index = 0; index < weights.Count; index++)
        {
            refusals[index] = Fits(weights[index], alreadyWaiting + tally) ? null : alreadyWaiting + tally;
            tally += refusals[index] is null ? weights[index] : 0;
        }

        return refusals;
    }

    // A request is all or none, so one that is larger than the limit itself goes into an empty backlog.
    private bool Fits(long weight, long waiting) => waiting == 0 || waiting + weight <= Limit;
}
