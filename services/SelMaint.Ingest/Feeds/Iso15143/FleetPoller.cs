using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Running;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>
/// Reads the whole snapshot at intervals, and commits each page. Its time and place are in the feed's state, so that
/// neither a failure nor a restart asks for more than the service allows.
/// </summary>
internal sealed class FleetPoller(Iso15143Settings settings, TelematicsClient service, FeedRun run)
{
    // Ends a poll of a service whose links never end.
    private const int MaxPages = 10_000;

    // On the last page some services link to it again, and some to ever more empty ones.
    private readonly HashSet<Uri> seen = [];

    public async Task PollForeverAsync(CancellationToken stopping)
    {
        while (true)
        {
            if (run.State.NextPollAt - run.Clock.GetUtcNow() is { Ticks: > 0 } wait)
            {
                await Task.Delay(wait, run.Clock, stopping);
            }

            if (run.State.NextPage is null)
            {
                seen.Clear();
            }

            var page = run.State.NextPage ?? new PollPosition(1, settings.Url);
            try
            {
                await StepAsync(page, stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                Postpone(page, error);
            }
        }
    }

    private async Task StepAsync(PollPosition position, CancellationToken stopping)
    {
        if (position.Number > MaxPages)
        {
            throw new FeedException($"The snapshot has more than {MaxPages:N0} pages.");
        }

        seen.Add(position.Url);
        var page = await ReadPageAsync(position.Url, $"page {position.Number}", stopping);
        if (page.Machines.Count > 0 && page.NextAfter(position.Url) is { } next && !seen.Contains(next))
        {
            run.PollAt(time: null, new PollPosition(position.Number + 1, next));
            return;
        }

        run.PollAt(run.Clock.GetUtcNow().AddSeconds(settings.PollSeconds), page: null);
        run.Connected();
    }

    private void Postpone(PollPosition failed, Exception error)
    {
        var asked = (error as FeedException)?.RetryAfter;
        var (wait, page) = PollSchedule.After(failed, asked, settings);
        run.PollAt(run.Clock.GetUtcNow() + wait, page);
        if (asked is null)
        {
            run.Failing(FeedException.Explain(error));
        }
        else
        {
            run.Paused(error.Message);
        }
    }

    private async Task<SnapshotPage> ReadPageAsync(Uri url, string name, CancellationToken stopping)
    {
        var document = await service.GetAsync(url, name, stopping);
        using var memory = await run.ReserveAsync(document.Length, stopping);
        var now = run.Clock.GetUtcNow();
        try
        {
            var page = document.Length == 0 ? new SnapshotPage([], null) : SnapshotPage.Parse(document);
            await run.StoreAsync(await run.ReadAsync(page.ToMessages(name, now), settings, stopping), stopping);
            return page;
        }
        catch (InputException unreadable)
        {
            var message = new FeedMessage(name, document, now);
            await run.StoreAsync([new(message, [], unreadable.Message, DependsOnArrival: false)], stopping);
            throw new FeedException($"The service's {name} cannot be read: {unreadable.Message}");
        }
    }
}
