using System.Text.RegularExpressions;
using SelMaint.EndToEnd.Tests.Feeds;
using SelMaint.StandIns;

namespace SelMaint.EndToEnd.Tests.Documents;

[Collection(EmbeddedMode.Name)]
public sealed partial class MonitoringTests(EmbeddedFixture fixture)
{
    // Prometheus adds these to what it scrapes.
    private const string ScrapeMetric = "up";
    private static readonly string[] ScrapeLabels = ["job", "instance"];

    // Their values are those of a failure, which a healthy server does not show.
    private static readonly string[] OutcomeLabels = ["status", "http_response_status_code"];

    private static readonly string[] Keywords = ["and", "or", "unless", "offset", "bool"];

    [Fact]
    public async Task Every_metric_and_label_that_is_queried_is_one_that_the_server_shows()
    {
        var shown = await ScrapeAsync();

        var rules = QueriesIn("deploy/monitoring/alerts.yaml");
        var panels = QueriesIn("deploy/monitoring/dashboard.json");

        Assert.Contains(rules, NamesOwnMetric);
        Assert.Contains(panels, NamesOwnMetric);
        Assert.All(rules.Concat(panels), query =>
        {
            var selectors = Selector()
                .Matches(Grouping().Replace(query, " "))
                .Where(selector =>
                    !Keywords.Contains(selector.Groups["name"].Value) && selector.Groups["name"].Value != ScrapeMetric
                );
            foreach (var selector in selectors)
            {
                var name = selector.Groups["name"].Value;
                var labels = shown[name].SelectMany(LabelsOf).ToLookup(label => label.Name, label => label.Value);
                var grouped = Grouping()
                    .Matches(query)
                    .SelectMany(group => group.Groups["labels"].Value.Split(',', StringSplitOptions.TrimEntries));

                Assert.True(shown.Contains(name), $"/metrics has no {name}.");
                Assert.All(grouped.Concat(LabelsOf(selector).Select(label => label.Name)).Except(ScrapeLabels), label =>
                    Assert.True(labels.Contains(label), label)
                );
                Assert.All(
                    LabelsOf(selector)
                        .Where(label =>
                            label.IsExact && !ScrapeLabels.Contains(label.Name) && !OutcomeLabels.Contains(label.Name)
                        ),
                    label => Assert.Contains(label.Value, labels[label.Name])
                );
            }
        });
    }

    private static bool NamesOwnMetric(string query) =>
        Selector().Matches(query).Any(selector => selector.Value.StartsWith("selmaint_", StringComparison.Ordinal));

    private static List<string> QueriesIn(string file) =>
        [
            .. Schema
                .ObjectsIn(Yaml.DocumentsIn(Repository.PathOf(file))[0])
                .Select(node => (string?)node["expr"])
                .OfType<string>(),
        ];

    private static IEnumerable<(string Name, string Value, bool IsExact)> LabelsOf(Match selector) =>
        Label()
            .Matches(selector.Groups["labels"].Value)
            .Select(label => (label.Groups[1].Value, label.Groups[3].Value, label.Groups[2].Value == "="));

    // Counters and histograms appear only once they have counted something, and gauges only for a feed or subscription
    // that exists.
    private async Task<ILookup<string, Match>> ScrapeAsync()
    {
        var api = fixture.Installation.Api;
        var facts = await PumpStation.RegisterAsync(api);
        await using var outside = new WebhookReceiver { Refusal = _ => new Reply(500) };
        await using var feed = new TestFeed(api);
        await feed.SetAsync(new { kind = "iso15143", url = $"{outside.Url}/Fleet/1" });
        await api.PutAsync($"/v1/subscriptions/{facts.Asset}", outside.Subscription(facts.Asset));
        await api.PostFactsAsync(facts.Meter(1, 200), facts.MissionEnded(2, "m1"));
        await api.WhenReadyAsync();
        await api.SettleAsync();
        var metrics = "";
        await Eventually.TrueAsync("the feed and the subscription are measured", async () =>
        {
            metrics = (await api.InsistAsync(HttpMethod.Get, "/metrics")).Text;
            return Array.TrueForAll(["feed_connected", "deliveries_pending", "deliveries_attempts"], metrics.Contains);
        });
        await api.InsistAsync(HttpMethod.Delete, $"/v1/subscriptions/{facts.Asset}");
        return metrics
            .Split('\n')
            .Where(line => line is not ("" or ['#', ..]))
            .Select(line => Selector().Match(line))
            .ToLookup(series => series.Groups["name"].Value);
    }

    // A name that is not a function's, with its labels.
    [GeneratedRegex("""(?<![\w$.])(?<name>(?>[a-zA-Z_]\w*))(?!\s*\()(\{(?<labels>([^"}]|"[^"]*")*)\})?""")]
    private static partial Regex Selector();

    [GeneratedRegex("""(\w+)(=~|!~|!=|=)"([^"]*)["]""")]
    private static partial Regex Label();

    [GeneratedRegex(@"\b(by|on|without|ignoring) \((?<labels>[^)]*)\)")]
    private static partial Regex Grouping();
}
