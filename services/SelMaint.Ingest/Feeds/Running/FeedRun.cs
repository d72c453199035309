using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Unreadable;
using SelMaint.Platform;
using SelMaint.Platform.Http;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Running;

/// <summary>
/// One feed while this process holds it: tries again after every failure, makes messages durable, and keeps the state.
/// </summary>
internal sealed partial class FeedRun(
    string id,
    FeedState initial,
    FeedCatalog feeds,
    FeedLeases leases,
    FactIntake intake,
    InputMemory memory,
    FeedMetrics metrics,
    OutboundGuard guard,
    TimeProvider clock,
    ILogger<FeedRun> log
)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);

    private volatile FeedState state = initial;
    private TimeSpan pause = FirstPause;

    public string Id => id;

    public FeedState State => state;

    public OutboundGuard Guard => guard;

    public TimeProvider Clock => clock;

    public InputMemory Memory => memory;

    public async Task KeepReadingAsync(CancellationToken stopping)
    {
        var longestPause = FeedLeases.Length;
        while (true)
        {
            var started = clock.GetUtcNow();
            try
            {
                var settings = await feeds.OpenAsync(id) ?? throw new FeedException("The feed was removed.");
                longestPause = settings.LongestPause();
                await settings.RunAsync(this, stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                var isWorded = error is FeedException or SecretKeyException or UnavailableException;
                Report(FeedStatus.Failing, isWorded ? error.Message : OutboundGuard.Explain(error));
            }

            // Only a connection that has lasted earns a quick retry: one that is made and dropped at once backs off
            // like a refusal.
            pause = clock.GetUtcNow() - started > longestPause ? FirstPause : pause;
            await Task.Delay(pause * (1 - (Random.Shared.NextDouble() / 4)), clock, stopping);
            pause = 2 * pause < longestPause ? 2 * pause : longestPause;
        }
    }

    public void Connected()
    {
        if (!state.Connected)
        {
            state = state with { Status = FeedStatus.Connected };
            LogConnected(id);
        }
    }

    public void Paused(string cause) => Report(FeedStatus.Paused, cause);

    public void PollAt(DateTimeOffset time) => state = state with { NextPollAt = time };

    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> write) => leases.WriteAsHolderAsync(id, write);

    /// <summary>Waits for the memory to read payloads of this size and to store their facts.</summary>
    public async Task<IDisposable> ReserveAsync(long payloadBytes, CancellationToken stopping)
    {
        var reservation = memory.Work.Open();
        try
        {
            await PersistAsync(
                () => reservation.ResizeAsync(payloadBytes * PayloadReader.MemoryPerByte, stopping),
                stopping
            );
            return reservation;
        }
        catch
        {
            reservation.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Returns once every message is durable, as facts or as unreadable, and may be acknowledged. Waits while there is
    /// no room.
    /// </summary>
    public async Task StoreAsync(
        IReadOnlyList<ParsedMessage> messages,
        FeedSettings settings,
        CancellationToken stopping
    )
    {
        // To the second, so that a busy feed's state is not written more often than that.
        var now = clock.GetUtcNow();
        state = state with { LastMessageAt = now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerSecond)) };
        foreach (var part in intake.PartsOf(messages.SelectMany(message => message.Facts)))
        {
            await PersistAsync(() => AcceptAsync(part), stopping);
        }

        var unreadable = messages.Where(message => message.Cause is not null).ToList();
        var discarded = 0;
        if (unreadable.Count > 0)
        {
            await PersistAsync(
                async () =>
                    discarded = await WriteAsync(write =>
                        UnreadableMessages.KeepAsync(write, id, settings, unreadable)
                    ),
                stopping
            );
            state = state with { Discarded = state.Discarded + discarded };
        }

        var read = messages.Count(message => message.Facts.Count > 0);
        metrics.Count(
            id,
            read,
            skipped: messages.Count - read - unreadable.Count,
            unreadable.Count - discarded,
            discarded
        );

        Task AcceptAsync(WeighedFacts facts)
        {
            intake.EnsureRoom();
            return intake.AcceptAsync(facts, $"feed {id}");
        }
    }

    // Waits with the connection open, because a broker counts each redelivery against a message and may drop it in the
    // end.
    private async Task PersistAsync(Func<Task> write, CancellationToken stopping)
    {
        for (var hasWaited = false; ; hasWaited = true)
        {
            try
            {
                await write();
                state = hasWaited ? state with { Status = FeedStatus.Connected } : state;
                return;
            }
            catch (Exception error) when (error is RefusedException or UnavailableException)
            {
                Paused(error.Message);
            }

            await Task.Delay(FirstPause, clock, stopping);
        }
    }

    private void Report(FeedStatus status, string cause)
    {
        if (status != state.Status || (status == FeedStatus.Failing && cause != state.LastError))
        {
            LogNotReading(id, cause);
        }

        state = state with { Status = status, LastError = cause, LastErrorAt = clock.GetUtcNow() };
    }

    [LoggerMessage(LogLevel.Information, "The feed {Feed} is connected")]
    private partial void LogConnected(string feed);

    [LoggerMessage(LogLevel.Warning, "The feed {Feed} is not reading, and will try again: {Cause}")]
    private partial void LogNotReading(string feed, string cause);
}
