using SelMaint.Faults.Tests.Injection;
using SelMaint.Platform;
using SelMaint.Platform.Messaging;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>
/// Stands in for the broker and for the loops that send to it. Each method does one thing, and says whether there was
/// anything to do.
/// </summary>
internal sealed class Bus(FaultyStore store, FaultSchedule faults, TimeProvider clock, Defect defect)
{
    private const int ClaimedAtOnce = 64;

    private readonly Queue<Envelope> queued = new();
    private readonly Queue<Envelope> overtaken = new();
    private readonly Queue<Envelope> copiesForTomorrow = new();
    private readonly List<SentMessage> confirmed = [];

    private long Now => clock.GetUtcNow().UtcTicks;

    public bool SendNext()
    {
        if (!store.Unsent.TryDequeue(out var envelope))
        {
            return false;
        }

        var fault = faults.At(Point.Send, envelope.Queue);
        Queue<Envelope>[] destinations = fault switch
        {
            Fault.SendFails or Fault.SendLost => [],
            Fault.SendDoubled => [queued, queued, copiesForTomorrow],
            Fault.SendOvertaken => [overtaken],
            _ => [queued],
        };
        Array.ForEach(destinations, destination => destination.Enqueue(envelope));
        if (fault is not (Fault.SendFails or Fault.ConfirmLost))
        {
            confirmed.Add(new SentMessage(envelope.Id, envelope.Queue, envelope.DueAt));
        }

        return true;
    }

    public async Task<bool> HandleNextAsync(IServiceProvider process)
    {
        if (!queued.TryDequeue(out var envelope))
        {
            return false;
        }

        faults.BeginActivity(envelope.Queue);
        if (
            !await TryConsumeAsync(process, envelope)
            || faults.HasCrashed
            || faults.At(Point.Acknowledgement) is not null
        )
        {
            queued.Enqueue(envelope);
        }

        return true;
    }

    /// <summary>Records what was confirmed, and takes what is due for another sending.</summary>
    public async Task<bool> RelayAsync()
    {
        if (confirmed.Count > 0)
        {
            List<SentMessage> sent = [.. confirmed];
            confirmed.Clear();
            faults.BeginActivity("recording confirms");
            await store.WriteAsync(transaction => MessageTable.MarkSentAsync(transaction, sent, Now));
        }

        faults.BeginActivity("claiming messages");
        var due = await MessageTable.ClaimDueAsync(store, Now, ClaimedAtOnce);
        due.ForEach(store.Unsent.Enqueue);
        return due.Count > 0;
    }

    public bool ReleaseOvertaken() => Release(overtaken);

    public void ReleaseYesterdaysCopies() => Release(copiesForTomorrow);

    /// <summary>Call it when the broker is empty: what counts as sent has then been lost.</summary>
    public async Task<bool> ResendLostAsync()
    {
        var queue = await store.FirstOrDefaultAsync<string>(
            "SELECT MIN(queue) FROM platform_messages WHERE sent_at IS NOT NULL"
        );
        faults.BeginActivity("resending what the broker lost");
        return queue is not null && await MessageTable.ResendAsync(store, queue, Now + 1) > 0;
    }

    /// <param name="withBroker">The broker was in the process's memory too.</param>
    public void Crash(bool withBroker)
    {
        store.Unsent.Clear();
        confirmed.Clear();
        if (withBroker)
        {
            queued.Clear();
            overtaken.Clear();
        }
    }

    private bool Release(Queue<Envelope> held)
    {
        var wasHolding = held.Count > 0;
        while (held.TryDequeue(out var envelope))
        {
            queued.Enqueue(envelope);
        }

        return wasHolding;
    }

    /// <returns>False if it stays with the broker.</returns>
    private async Task<bool> TryConsumeAsync(IServiceProvider process, Envelope envelope)
    {
        try
        {
            await Consumers.ConsumeAsync(process, envelope);
            return true;
        }
        catch (UnavailableException)
        {
            if (defect == Defect.InboxCommittedApart)
            {
                await store.RemoveAsync(envelope);
            }

            return false;
        }
        catch (Exception error) when (faults.HasStruckActivity)
        {
            faults.BeginActivity("recording a failure");
            var recording = Consumers.RecordFailureAsync(process, envelope, error);
            await recording.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!faults.HasStruckActivity && !faults.HasCrashed)
            {
                await recording;
            }

            return recording.IsCompletedSuccessfully;
        }
    }
}
