using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform;
using SelMaint.Platform.Http;
using SelMaint.Platform.Outbound;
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
    FeedReader reader,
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
                Failing(FeedException.Explain(error));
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
            LogConnected(id);
        }

        state = state with { Status = FeedStatus.Connected, LastConnectedAt = clock.GetUtcNow() };
    }

    public void Failing(string cause) => Report(FeedStatus.Failing, cause);

    public void Paused(string cause) => Report(FeedStatus.Paused, cause);

    /// <param name="page">Null for the first.</param>
    public void PollAt(DateTimeOffset? time, PollPosition? page) =>
        state = state with { NextPollAt = time, NextPage = page };

    /// <summary>Notes that what was sent since the source was last heard from may be lost, if it ever was.</summary>
    public async Task NoteGapAsync(string cause, CancellationToken stopping)
    {
        if (new[] { state.LastMessageAt, state.LastConnectedAt }.Max() is { } heard)
        {
            var gap = new FeedGap(heard, clock.GetUtcNow(), cause);
            await PersistAsync(() => WriteAsync(write => FeedGaps.AddAsync(write, id, gap)), stopping);
            LogGap(id, heard, cause);
        }
    }

    /// <summary>Returns once facts would be taken.</summary>
    public Task AwaitRoomAsync(CancellationToken stopping) =>
        PersistAsync(
            () =>
            {
                intake.EnsureRoom();
                return Task.CompletedTask;
            },
            stopping
        );

    /// <summary>Waits while the store is away.</summary>
    public async Task<List<ParsedMessage>> ReadAsync(
        IReadOnlyList<FeedMessage> messages,
        FeedSettings settings,
        CancellationToken stopping
    )
    {
        List<ParsedMessage> read = [];
        await PersistAsync(async () => read = await reader.ReadAsync(id, settings, messages), stopping);
        return read;
    }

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
    public async Task StoreAsync(IReadOnlyList<ParsedMessage> messages, CancellationToken stopping)
    {
        // To the second, so that a busy feed's state is not written more often than that.
        var now = clock.GetUtcNow();
        if (messages.Count == 0 || messages.Any(message => !message.IsIgnored))
        {
            state = state with { LastMessageAt = now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerSecond)) };
        }

        foreach (var part in intake.PartsOf(messages.SelectMany(message => message.Facts)))
        {
            await PersistAsync(() => AcceptAsync(part), stopping);
        }

        var discarded = 0;
        if (FeedCounts.AreNeededFor(messages))
        {
            await PersistAsync(
                async () => discarded = await WriteAsync(write => FeedCounts.AddAsync(write, id, messages)),
                stopping
            );
        }

        metrics.Count(id, messages, discarded);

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

    [LoggerMessage(LogLevel.Warning, "The feed {Feed} may have missed messages since {From:u}: {Cause}")]
    private partial void LogGap(string feed, DateTimeOffset from, string cause);

    [LoggerMessage(LogLevel.Information, "The feed {Feed} is connected")]
    private partial void LogConnected(string feed);

    [LoggerMessage(LogLevel.Warning, "The feed {Feed} is not reading, and will try again: {Cause}")]
    private partial void LogNotReading(string feed, string cause);
}
