using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Http;

namespace SelMaint.Ingest.Feeds.Unreadable;

/// <summary>
/// Reads kept messages again, under the feed's present settings and with their first time of arrival.
/// </summary>
internal sealed class UnreadableReplay(
    FeedCatalog feeds,
    UnreadableMessages kept,
    FeedReader reader,
    FactIntake intake,
    InputMemory memory,
    TimeProvider clock
)
{
    private static readonly TimeSpan PauseForRoom = TimeSpan.FromMilliseconds(250);

    /// <param name="only">The id of one message, or null for all that have come so far.</param>
    public async Task<ReplayResult> ReplayAsync(string feed, string? only, CancellationToken cancellation)
    {
        var started = clock.GetUtcNow();
        var settings = await feeds.SettingsOfAsync(feed);
        var causes = new List<string?>();
        var cursor = "";
        while (cursor is not null)
        {
            cancellation.ThrowIfCancellationRequested();
            var page = await kept.ListAsync(feed, new PageRequest(null, cursor), only);
            causes.AddRange(await ReplayAsync(feed, page.Items, settings, cancellation));
            cursor = page.Items is [.., var last] && last.ReceivedAt > started ? null : page.Next;
        }

        return new ReplayResult(causes.Count(cause => cause is null), causes.Count(cause => cause is not null));
    }

    private async Task<IEnumerable<string?>> ReplayAsync(
        string feed,
        IReadOnlyList<UnreadableMessage> messages,
        FeedSettings settings,
        CancellationToken cancellation
    )
    {
        intake.EnsureRoom();
        using var reservation = memory.Work.Open();
        var bytesHeld = 0L;
        var batch = new List<(string Id, FeedMessage Message)>();
        var causes = new List<string?>();
        foreach (var id in messages.Select(message => message.Id))
        {
            if (await kept.FindAsync(feed, id) is { } message)
            {
                bytesHeld += Math.Min(message.Payload.Length, PayloadReader.MaxBytes);
                await reservation.ResizeAsync(bytesHeld * PayloadReader.MemoryPerByte, cancellation);
                batch.Add((id, message));
            }

            if (bytesHeld >= PayloadReader.MaxBytes || id == messages[^1].Id)
            {
                var read = await reader.ReadAsync(feed, settings, batch.ConvertAll(each => each.Message));
                foreach (var part in intake.PartsOf(read.SelectMany(each => each.Facts)))
                {
                    await AcceptWhenThereIsRoomAsync(part, feed, cancellation);
                }

                // Only now that the facts are durable. A crash in between leaves messages whose replay gives the same
                // facts again.
                await kept.SettleAsync(feed, [.. batch.Select(each => each.Id).Zip(read)]);
                causes.AddRange(read.Select(each => each.Cause));
                batch = [];
                bytesHeld = 0;
            }
        }

        return causes;
    }

    // A page that gave up halfway would start again with the same facts, and might never get further.
    private async Task AcceptWhenThereIsRoomAsync(WeighedFacts part, string feed, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await intake.AcceptAsync(part, $"feed {feed}");
                return;
            }
            catch (RefusedException)
            {
                await Task.Delay(PauseForRoom, clock, cancellation);
            }
        }
    }
}
