using MassTransit;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Takes a message that could not be handled off its queue, so that it holds up no other. It is sent again from the
/// store after a pause that doubles, and parked when its attempts are used up.
/// </summary>
internal sealed partial class FailedMessageFilter(
    string queue,
    Store store,
    int maxAttempts,
    TimeProvider clock,
    ILogger log
) : IFilter<ExceptionReceiveContext>
{
    private const int MaxErrorLength = 2_000;
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    public async Task Send(ExceptionReceiveContext context, IPipe<ExceptionReceiveContext> next)
    {
        // Throwing leaves the message with the broker, which is right when the process is stopping.
        context.CancellationToken.ThrowIfCancellationRequested();
        var id = context.GetMessageId().ToString() ?? "";
        var cause = context.Exception.GetBaseException().Message.Replace('\0', ' ');
        var error = cause.Length > MaxErrorLength ? cause[..MaxErrorLength] : cause;

        // A full disk is no fault of the message, however long it lasts. Only the wording crosses from another silo.
        var counted = store.DiskFault is null && !NamesFullDisk(context.Exception) ? 1 : 0;
        if (await Repeat.UntilAvailableAsync(() => store.WriteAsync(RecordAsync), context.CancellationToken))
        {
            LogParked(log, id, queue, error);
        }

        await next.Send(context);

        async Task<bool> RecordAsync(Transaction transaction)
        {
            var attempts = await transaction.FirstOrDefaultAsync<long?>(
                """
                UPDATE platform_messages SET attempts = attempts + @counted, error = @error
                WHERE id = @id
                RETURNING attempts
                """,
                new
                {
                    id,
                    error,
                    counted,
                }
            );

            // Without a row it is a second copy of a message already handled: a stranger's does not get this far.
            return attempts is not null && await PostponeAsync(transaction, id, attempts.Value);
        }
    }

    public void Probe(ProbeContext context) => context.CreateFilterScope("park");

    private static bool NamesFullDisk(Exception? error) =>
        error is not null
        && (error.Message.Contains(Store.DiskIsFull, StringComparison.Ordinal) || NamesFullDisk(error.InnerException));

    private async Task<bool> PostponeAsync(Transaction transaction, string id, long attempts)
    {
        var now = clock.GetUtcNow().UtcTicks;
        var park = attempts >= maxAttempts;
        var pause = (long)Math.Min(LongestPause.Ticks, FirstPause.Ticks * Math.Pow(2, attempts - 1));
        await transaction.ExecuteAsync(
            "UPDATE platform_messages SET sent_at = NULL, due_at = @dueAt, parked_at = @parkedAt WHERE id = @id",
            new
            {
                id,
                dueAt = park ? (long?)null : now + pause,
                parkedAt = park ? now : (long?)null,
            }
        );
        return park;
    }

    [LoggerMessage(LogLevel.Error, "Parked message {Id} of {Queue}: {Cause}")]
    private static partial void LogParked(ILogger logger, string id, string queue, string cause);
}
