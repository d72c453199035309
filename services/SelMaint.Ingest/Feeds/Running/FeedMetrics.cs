using System.Diagnostics.Metrics;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Observability;

namespace SelMaint.Ingest.Feeds.Running;

/// <summary>
/// The gauges come from the store, so that every ingest process reports every feed, also one whose reader is gone.
/// </summary>
internal sealed class FeedMetrics
{
    private readonly FeedCatalog catalog;
    private readonly Counter<long> messages;
    private volatile List<Feed> feeds = [];

    public FeedMetrics(FeedCatalog catalog, IMeterFactory meters, TimeProvider clock)
    {
        this.catalog = catalog;
        var meter = meters.Create(Telemetry.Name);
        messages = meter.CreateCounter<long>(
            "selmaint.feed.messages",
            "{message}",
            "Messages taken from a feed, by outcome"
        );
        Gauge("selmaint.feed.connected", "{feed}", "1 while a feed is connected and reading, else 0", feed =>
            feed.State.Connected ? 1 : 0
        );
        Gauge("selmaint.feed.unreadable", "{message}", "Unreadable messages kept, awaiting an operator", feed =>
            feed.Unreadable
        );
        Gauge("selmaint.feed.gaps", "{gap}", "Times in which messages may have been missed, until dismissed", feed =>
            feed.State.Gaps?.Count ?? 0
        );
        Gauge(
            "selmaint.feed.silence",
            "s",
            "Time since a feed's last message or, before any, since it was set up",
            feed => (clock.GetUtcNow() - (feed.State.LastMessageAt ?? feed.UpdatedAt)).TotalSeconds
        );

        void Gauge(string name, string unit, string description, Func<Feed, double> value) =>
            meter.CreateObservableGauge(
                name,
                () => feeds.Select(feed => new Measurement<double>(value(feed), Telemetry.Tag("feed", feed.Id))),
                unit,
                description
            );
    }

    public async Task SampleAsync()
    {
        var all = new List<Feed>();
        var cursor = "";
        while (cursor is not null)
        {
            var page = await catalog.ListAsync(new PageRequest(null, cursor));
            all.AddRange(page.Items);
            cursor = page.Next;
        }

        feeds = all;
    }

    /// <param name="discarded">It may include earlier messages, which gave way to these.</param>
    public void Count(string feed, IReadOnlyList<ParsedMessage> batch, int discarded)
    {
        var read = batch.Count(message => message.Stated.Count > 0);
        var ignored = batch.Count(message => message.IsIgnored);
        var unreadable = batch.Count(message => message.Cause is not null);
        Add("read", read);
        Add("ignored", ignored);
        Add("skipped", batch.Count - read - ignored - unreadable);
        Add("unreadable", unreadable - discarded);
        Add("discarded", discarded);

        void Add(string outcome, int count) =>
            messages.Add(count, Telemetry.Tag("feed", feed), Telemetry.Tag("outcome", outcome));
    }
}
