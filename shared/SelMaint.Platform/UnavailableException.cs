using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace SelMaint.Platform;

/// <summary>
/// Something that the work depends on is down or still starting, so trying again later is the remedy.
/// The API answers 503; a consumer waits and retries.
/// </summary>
public sealed class UnavailableException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>
    /// The message, and what the database said or why it could not be reached. That can name users and addresses, so
    /// it is not for strangers.
    /// </summary>
    public string Explanation =>
        InnerException is DbException or SocketException ? $"{Message} {CauseIn(InnerException)}" : Message;

    private static string CauseIn(Exception error) =>
        error switch
        {
            PostgresException refusal => $"It said: \"{refusal.MessageText}\".",
            { InnerException: { } inner } => $"{error.Message.TrimEnd('.')}: {inner.Message.TrimEnd('.')}.",
            _ => $"{error.Message.TrimEnd('.')}.",
        };
}
