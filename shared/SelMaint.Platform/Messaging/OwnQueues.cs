using MassTransit;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using SelMaint.Platform.Hosting;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Watches the queues that this process reads. One without a leader is only reported, since deleting it while its other
/// members are merely away can leave it broken for good. When an operator does delete it, its consumers are not told,
/// so they are started again.
/// </summary>
internal sealed partial class OwnQueues(ServiceCatalog services, IBusControl bus, ILogger<OwnQueues> log)
{
    private static readonly TimeSpan PatienceWithConsumers = TimeSpan.FromSeconds(30);

    private volatile List<string> leaderless = [];
    private volatile List<string> forgotten = [];
    private List<string> unread = [];
    private bool isBusStopped;

    public string? Fault =>
        (leaderless, forgotten) switch
        {
            ([_, ..] queues, _) => $"RabbitMQ has no leader for {string.Join(", ", queues)}.",
            (_, [_, ..] queues) => $"RabbitMQ has lost the consumers of {string.Join(", ", queues)}.",
            _ => null,
        };

    public async Task LookAsync(IChannel channel, CancellationToken stopping)
    {
        // Consumers that know themselves to be down connect again without help.
        var seemConnected = bus.CheckHealth().Status == BusHealthStatus.Healthy;
        var states = new List<(string Queue, QueueState State)>();
        foreach (var binding in services.Local.SelectMany(service => service.Bindings))
        {
            states.Add((binding.Queue, await QueueProbe.StateOfAsync(channel, binding.Queue, stopping)));
        }

        var byState = states.ToLookup(each => each.State, each => each.Queue);
        foreach (var queue in byState[QueueState.Leaderless].Except(leaderless))
        {
            LogLeaderless(queue);
        }

        // Twice in a row, since a consumer may have been just about to connect.
        var unreadBefore = unread;
        unread = seemConnected ? [.. byState[QueueState.Unread]] : [];
        forgotten = [.. unread.Intersect(unreadBefore)];
        leaderless = [.. byState[QueueState.Leaderless]];
        if (forgotten.Count > 0 || isBusStopped)
        {
            await RestartConsumersAsync(stopping);
        }
    }

    // What this interrupts is still stored, as after a crash.
    private async Task RestartConsumersAsync(CancellationToken stopping)
    {
        LogRestarting();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(PatienceWithConsumers);
        isBusStopped = true;
        await bus.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.ThrowIfCancellationRequested();
        await bus.StartAsync(stopping);
        isBusStopped = false;
        unread = [];
        forgotten = [];
    }

    [LoggerMessage(
        LogLevel.Error,
        "RabbitMQ has no leader for {Queue}. Bring its nodes back, or else delete the queue: "
            + "it is declared again, and its messages are sent again from the database"
    )]
    private partial void LogLeaderless(string queue);

    [LoggerMessage(LogLevel.Warning, "RabbitMQ has lost this process's consumers, so they are started again")]
    private partial void LogRestarting();
}
