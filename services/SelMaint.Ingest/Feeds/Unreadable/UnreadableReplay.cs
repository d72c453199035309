using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Platform.Http;

namespace SelMaint.Ingest.Feeds.Unreadable;

/// <summary>
/// Reads kept messages again, under the feed's present settings and with their first time of arrival.
/// </summary>
internal sealed class UnreadableReplay(
    FeedCatalog feeds,
    UnreadableMessages kept,
    FactIntake intake,
    InputMemory memory,
    TimeProvider clock
)
{
    private const int FactsPerCommit = 50_000;

    private static readonly TimeSpan PauseForRoom = TimeSpan.FromMilliseconds(250);

    /// <param name="only">The id of one message, or null for all that have come so far.</param>
    public async Task<ReplayResult> ReplayAsync(string feed, string? only, CancellationToken cancellation)
    {
        var started = clock.GetUtcNow();
        var reader = (await feeds.GetAsync(feed)).Settings.Payloads(started);
        var causes = new List<string?>();
        var cursor = "";
        while (cursor is not null)
        {
            cancellation.ThrowIfCancellationRequested();
            var page = await kept.ListAsync(feed, new PageRequest(null, cursor), only);
            causes.AddRange(await ReplayAsync(feed, page.Items, reader, cancellation));
            cursor = page.Items is [.., var last] && last.ReceivedAt > started ? null : page.Next;
        }

        return new ReplayResult(causes.Count(cause => cause is null), causes.Count(cause => cause is not null));
    }

    private async Task<IEnumerable<string?>> ReplayAsync(
        string feed,
        IReadOnlyList<UnreadableMessage> messages,
        PayloadReader reader,
        CancellationToken cancellation
    )
    {
        intake.EnsureRoom();
        using var reservation = memory.Work.Open();
        var bytesHeld = 0L;
        var facts = new List<Fact>();
        var outcomes = new List<(string Id, string? Cause)>();
        foreach (var id in messages.Select(message => message.Id))
        {
            if (await kept.FindAsync(feed, id) is { } message)
            {
                bytesHeld += Math.Min(message.Payload.Length, PayloadReader.MaxBytes);
                await reservation.ResizeAsync(bytesHeld * PayloadReader.MemoryPerByte, cancellation);
                var read = reader.Read(message);
                facts.AddRange(read.Facts);
                outcomes.Add((id, read.Cause));
            }

            if (facts.Count >= FactsPerCommit || id == messages[^1].Id)
            {
                foreach (var part in intake.PartsOf(facts))
                {
                    await AcceptWhenThereIsRoomAsync(part, feed, cancellation);
                }

                facts = [];
                bytesHeld = 0;
            }
        }

        // Only now that the facts are durable. A crash in between leaves messages whose replay gives the same facts
        // again.
        await kept.SettleAsync(feed, outcomes);
        return outcomes.Select(outcome => outcome.Cause);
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
