using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Running;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>
/// Reads the whole snapshot at intervals, and commits each page. Each machine is a message, so a bad one costs no
/// other.
/// </summary>
internal sealed class FleetPoller(Iso15143Settings settings, TelematicsClient service, FeedRun run)
{
    // Ends a poll of a service whose links never end.
    private const int MaxPages = 10_000;

    public async Task PollForeverAsync(CancellationToken stopping)
    {
        while (true)
        {
            // Services limit how often they are asked, so a restart keeps to the time that was set before it.
            if (run.State.NextPollAt - run.Clock.GetUtcNow() is { Ticks: > 0 } wait)
            {
                await Task.Delay(wait, run.Clock, stopping);
            }

            await PollAsync(stopping);
            run.PollAt(run.Clock.GetUtcNow().AddSeconds(settings.PollSeconds));
        }
    }

    private async Task PollAsync(CancellationToken stopping)
    {
        // On the last page some services link to it again, and some to ever more empty ones.
        var seen = new HashSet<Uri>();
        var url = settings.Url;
        while (url is not null && seen.Add(url))
        {
            if (seen.Count > MaxPages)
            {
                throw new FeedException($"The snapshot has more than {MaxPages:N0} pages.");
            }

            var page = await ReadPageAsync(url, $"page {seen.Count}", stopping);
            url = page.Machines.Count == 0 ? null : page.NextAfter(url);
        }

        run.Connected();
    }

    private async Task<SnapshotPage> ReadPageAsync(Uri url, string name, CancellationToken stopping)
    {
        var document = await service.GetAsync(url, name, stopping);
        using var memory = await run.ReserveAsync(document.Length, stopping);
        var now = run.Clock.GetUtcNow();
        try
        {
            var page = document.Length == 0 ? new SnapshotPage([], null) : SnapshotPage.Parse(document);
            var reader = settings.Payloads(now);
            await run.StoreAsync(
                [.. page.Machines.Select(machine => reader.Read(new FeedMessage(name, machine.ToPayload(), now)))],
                settings,
                stopping
            );
            return page;
        }
        catch (InputException unreadable)
        {
            await run.StoreAsync(
                [
                    new ParsedMessage(
                        new FeedMessage(name, document, now),
                        [],
                        unreadable.Message,
                        DependsOnArrival: false
                    ),
                ],
                settings,
                stopping
            );
            throw new FeedException($"The service's {name} cannot be read: {unreadable.Message}");
        }
    }
}
