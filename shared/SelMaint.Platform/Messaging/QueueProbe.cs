using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace SelMaint.Platform.Messaging;

internal enum QueueState
{
    Read,

    /// <summary>It works, but the broker knows of no consumer.</summary>
    Unread,

    Leaderless,
}

/// <summary>
/// Finds out whether a quorum queue has a leader. Without one it can still be declared, and is reported as empty and
/// unused. So a queue that looks like that is sent an empty message, which only a leader can confirm.
/// </summary>
internal static class QueueProbe
{
    public const string Header = "selmaint-probe";

    // An election takes less.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <param name="channel">One that waits for the broker's confirms.</param>
    public static async Task<QueueState> StateOfAsync(IChannel channel, string queue, CancellationToken stopping)
    {
        var counts = await channel.QueueDeclarePassiveAsync(queue, stopping);
        if (counts.ConsumerCount > 0 || counts.MessageCount > 0)
        {
            return counts.ConsumerCount > 0 ? QueueState.Read : QueueState.Unread;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Patience);
        try
        {
            var probe = new BasicProperties { Headers = new Dictionary<string, object?> { [Header] = true } };
            await channel.BasicPublishAsync("", queue, true, probe, ReadOnlyMemory<byte>.Empty, patience.Token);
            return QueueState.Unread;
        }
        catch (Exception error)
            when (error is PublishException or OperationCanceledException && !stopping.IsCancellationRequested)
        {
            return QueueState.Leaderless;
        }
    }
}
