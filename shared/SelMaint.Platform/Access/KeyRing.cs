using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Access;

/// <summary>
/// This process's copy of the keys, so that a request costs no query. It is read again every second, and sooner for a
/// key that it lacks, so a new key works at once. While the database is away the last copy holds; with no copy, nobody
/// is let in.
/// </summary>
internal sealed class KeyRing(Store store, ServerSettings settings, TimeProvider clock, ILogger<KeyRing> log)
    : BackgroundService
{
    // About how long a revoked key can go on working.
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    // However many unknown keys arrive, they share one query in this time.
    private static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(50);

    private readonly ApiKeys stored = new(store, clock);
    private volatile Snapshot? copy;
    private Refresh next = new();

    public bool IsLoaded => copy is not null;

    /// <summary>Whether a key was ever made. Revoked ones count, or revoking the last would open the server.</summary>
    public bool HasKeys => copy?.HasKeys ?? true;

    /// <exception cref="UnavailableException">The keys have never been read.</exception>
    public async ValueTask EnsureLoadedAsync()
    {
        if (!IsLoaded && store.Ready.IsCompleted)
        {
            await ReadAgainAsync();
        }

        if (!IsLoaded)
        {
            throw new UnavailableException(
                "The database has not been reached yet, so it is not known who may come in."
            );
        }
    }

    /// <summary>
    /// The holder of a key that is in force, or null. It is found by its hash, so the time taken tells nothing of any
    /// key.
    /// </summary>
    public Caller? Find(string secret) => copy?.ByHash.GetValueOrDefault(KeySecret.Hash(secret));

    /// <summary>Waits for a reading that starts after this call, but not long for a database that is away.</summary>
    public async Task ReadAgainAsync()
    {
        var reading = Volatile.Read(ref next);
        reading.Wanted.TrySetResult();
        await reading.Done.Task.WaitAsync(Period).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);

        // Only a first reading can find a server unguarded: keys are never taken away.
        while (!IsLoaded)
        {
            try
            {
                await ReadAsync();
            }
            catch (UnavailableException)
            {
                await Task.Delay(Period, stoppingToken);
            }
        }

        await Repeat.EveryAsync(LeastPause, ReadWhenDueAsync, log, stoppingToken);
    }

    private async Task ReadWhenDueAsync(CancellationToken stopping)
    {
        await next
            .Wanted.Task.WaitAsync(Period - LeastPause, stopping)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ReadAsync();
    }

    private async Task ReadAsync()
    {
        var reading = Interlocked.Exchange(ref next, new Refresh());
        try
        {
            var keys = await stored.ListAsync();
            var hasKeys = keys.Count > 0 || copy is { HasKeys: true };
            LocalOnlyGuard.RefuseIfUnguarded(settings, hasKeys);
            var inForce = keys.Where(key => key.RevokedAt is null);
            copy = new Snapshot(
                hasKeys,
                inForce.ToDictionary(key => key.Hash, key => new Caller(key.Name, key.Scopes))
            );
        }
        finally
        {
            reading.Done.SetResult();
        }
    }

    private sealed record Snapshot(bool HasKeys, Dictionary<string, Caller> ByHash);

    private sealed class Refresh
    {
        public TaskCompletionSource Wanted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
