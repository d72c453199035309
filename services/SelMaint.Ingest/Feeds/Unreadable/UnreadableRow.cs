using System.Text;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Messages;

namespace SelMaint.Ingest.Feeds.Unreadable;

/// <summary>An unreadable message as it is stored.</summary>
internal sealed partial record UnreadableRow(
    string Feed,
    string Id,
    DateTimeOffset ReceivedAt,
    string Source,
    long Retained,
    string Cause,
    string CauseId,
    long Size,
    byte[] Payload
)
{
    public static UnreadableRow Of(string feed, ParsedMessage read)
    {
        var message = read.Message;

        // Equal messages are kept once, unless their times of arrival make them different readings.
        var id = read.DependsOnArrival
            ? StableId.Of("msg", message.Digest(), message.ReceivedAt.UtcTicks)
            : message.Digest();
        return new(
            feed,
            id,
            message.ReceivedAt,
            Storable(message.Source),
            message.IsRetained ? 1 : 0,
            Storable(read.Cause!),
            CauseIdOf(message.Source, read.Cause!),
            message.Payload.Length,
            message.Payload
        );
    }

    /// <summary>The same for causes that differ only in the values and positions that they quote.</summary>
    public static string CauseIdOf(string source, string cause) =>
        StableId.Of("cause", source, Particulars().Replace(cause.Split('\n')[0], ""));

    // PostgreSQL takes neither a zero character nor half of a surrogate pair.
    private static string Storable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD');

    [GeneratedRegex("\".*\"|'.'|-?[0-9][0-9.]*")]
    private static partial Regex Particulars();
}
