using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Sends stored messages: at once those that this process commits, and by polling those that are due for a retry or
/// were left by a process that died. A message may go out twice; it cannot be left behind.
/// </summary>
internal sealed partial class OutboxRelay(
    Store store,
    BusSender sender,
    IBroker broker,
    TimeProvider clock,
    ILogger<OutboxRelay> log
) : BackgroundService
{
    // A message can be large, and a batch is held in memory whole.
    private const int BatchSize = 64;

    // Public events wait for their confirms together, so more of them take hardly longer.
    private const int EventsAtOnce = 500;

    // How late a retry, or a dead sender's message, can be noticed.
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentQueue<SentMessage> confirmed = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        await Task.WhenAll(
            SendCommittedAsync(stoppingToken),
            Repeat.EveryAsync(PollPeriod, PollAsync, log, stoppingToken)
        );
    }

    private async Task SendCommittedAsync(CancellationToken stopping)
    {
        var committed = store.Outbox.Committed;
        while (await committed.WaitToReadAsync(stopping))
        {
            var batch = new List<Envelope>();
            var queued = 0;
            while (queued < BatchSize && batch.Count < EventsAtOnce && committed.TryRead(out var envelope))
            {
                batch.Add(envelope);
                queued += envelope.Queue == Envelope.PublicExchange ? 0 : 1;
            }

            await SendAsync(batch, stopping);
        }
    }

    private async Task PollAsync(CancellationToken stopping)
    {
        List<Envelope> due;
        do
        {
            await RecordConfirmedAsync();
            due = broker.IsUp ? await MessageTable.ClaimDueAsync(store, clock.GetUtcNow().UtcTicks, BatchSize) : [];
            await SendAsync(due, stopping);
        } while (due.Count == BatchSize);
    }

    // Done late on purpose: by now most have been handled and removed, which leaves nothing to write.
    private async Task RecordConfirmedAsync()
    {
        var sent = new List<SentMessage>();
        while (confirmed.TryDequeue(out var message))
        {
            sent.Add(message);
        }

        if (sent.Count > 0)
        {
            await store.WriteAsync(transaction =>
                MessageTable.MarkSentAsync(transaction, sent, clock.GetUtcNow().UtcTicks)
            );
        }
    }

    private Task SendAsync(List<Envelope> batch, CancellationToken stopping)
    {
        var isPublic = batch.ToLookup(envelope => envelope.Queue == Envelope.PublicExchange);
        return Task.WhenAll(
            isPublic[false]
                .GroupBy(envelope => sender.KeepsOrder(envelope.Queue) ? envelope.Queue : envelope.Id)
                .Select(run => SendInOrderAsync(run, stopping))
                .Append(AnnounceAsync([.. isPublic[true]], stopping))
        );
    }

    private async Task AnnounceAsync(List<Envelope> events, CancellationToken stopping)
    {
        if (events is [] || !broker.IsUp)
        {
            return;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Outbox.Lease);
        try
        {
            var confirms = await sender.BeginAnnouncingAsync(events, patience.Token);
            await Task.WhenAll(events.Zip(confirms, NoteWhenConfirmedAsync));
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            LogNotSent(Envelope.PublicExchange, error.Message);
        }
    }

    private async Task NoteWhenConfirmedAsync(Envelope envelope, Task confirm)
    {
        await confirm;
        confirmed.Enqueue(new SentMessage(envelope.Id, envelope.Queue, envelope.DueAt));
    }

    private async Task SendInOrderAsync(IEnumerable<Envelope> envelopes, CancellationToken stopping)
    {
        foreach (var envelope in envelopes.TakeWhile(_ => broker.IsUp))
        {
            try
            {
                await NoteWhenConfirmedAsync(envelope, sender.SendAsync(envelope, stopping));
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogNotSent(envelope.Queue, error.Message);
                return;
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "A message for {Queue} was not sent and stays stored: {Cause}")]
    private partial void LogNotSent(string queue, string cause);
}
