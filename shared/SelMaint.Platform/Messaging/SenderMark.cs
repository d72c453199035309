using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// The header that tells a message which this installation sent to a queue from one that anybody else put there, such
/// as a second installation on the same virtual host. It guards against mistakes, not against forgery.
/// </summary>
internal sealed class SenderMark(Store store)
{
    public const string Header = "selmaint-sender";

    private string? installation;

    public async ValueTask<string> ForAsync(string queue)
    {
        // The moment at which the database was set up is the same for all of its processes, and for no others.
        installation ??= await store.FirstOrDefaultAsync<string>(
            $"SELECT CAST(MIN(applied) AS text) FROM {Migration.JournalTable}"
        );
        return $"{queue} {installation}";
    }
}
