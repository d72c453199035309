using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SelMaint.EndToEnd.Tests.Feeds;

/// <summary>A feed for the length of one test, and an asset of the same id that nothing else uses.</summary>
internal sealed class TestFeed(Api api) : IAsyncDisposable
{
    private readonly JsonObject settings = [];

    public string Id { get; } = $"feed-{Guid.NewGuid():N}";

    public string Path => $"/v1/feeds/{Id}";

    public Facts Facts => new(Id);

    /// <summary>Changes these fields, and keeps the others.</summary>
    public Task<Answer> SetAsync(object changes)
    {
        foreach (var (name, value) in JsonSerializer.SerializeToNode(changes)!.AsObject())
        {
            settings[name] = value?.DeepClone();
        }

        return api.PutAsync(Path, settings);
    }

    public async Task ConnectAsync(object changes)
    {
        await SetAsync(changes);
        await UntilAsync("connected");
    }

    /// <summary>Tests the settings as the API shows them, which is without their secrets.</summary>
    public async Task<JsonNode> TestAsync() =>
        (await api.InsistAsync(HttpMethod.Post, $"{Path}/test", (await api.GetAsync(Path))["settings"])).Json;

    public async Task<JsonNode> PostAsync(string payload, string topic = "") =>
        (await api.InsistAsync(HttpMethod.Post, $"{Path}/messages?topic={topic}", payload)).Json;

    public async Task<IEnumerable<(int Kept, int Discarded)>> CausesAsync() =>
        (await api.ListAsync($"{Path}/unreadable/causes")).Select(cause =>
            ((int)cause["kept"]!, (int)cause["discarded"]!)
        );

    public async Task<JsonNode> UntilAsync(string status, string error = "")
    {
        JsonNode? state = null;
        try
        {
            await Eventually.TrueAsync($"the feed is {status} {error}", async () =>
                (string?)(state = (await api.GetAsync(Path))["state"]!)["status"] == status
                && $"{state["lastError"]}".Contains(error, StringComparison.Ordinal)
            );
            return state!;
        }
        catch (TimeoutException gaveUp)
        {
            throw new TimeoutException($"{gaveUp.Message} {state}", gaveUp);
        }
    }

    /// <summary>
    /// The asset's facts in order of time, once there are at least so many and nothing is on its way.
    /// </summary>
    public async Task<List<JsonNode>> FactsAsync(int atLeast)
    {
        await Eventually.TrueAsync($"{atLeast} facts have come", async () =>
            (await api.ListAsync($"/v1/facts?asset={Id}")).Count >= atLeast
        );
        await api.SettleAsync();
        return
        [
            .. (await api.ListAsync($"/v1/facts?asset={Id}"))
                .Select(entry => entry["fact"]!)
                .OrderBy(fact => (DateTimeOffset)fact["time"]!),
        ];
    }

    public async Task<IEnumerable<double>> ValuesAsync(int atLeast) =>
        (await FactsAsync(atLeast)).Select(fact => (double)(fact["value"] ?? fact["meter"])!);

    public async Task<List<JsonNode>> UnreadableAsync(int atLeast)
    {
        await Eventually.TrueAsync($"{atLeast} are unreadable", async () =>
            (int)(await api.GetAsync(Path))["unreadable"]! >= atLeast
        );
        return await api.ListAsync($"{Path}/unreadable");
    }

    public Task UntilMetricAsync(Installation installation, string name, double value, string outcome = "") =>
        Eventually.TrueAsync($"{name} is {value}", async () =>
        {
            using var ingest = (installation as ClusterInstallation)?.ApiOf("ingest");
            var metrics = (await (ingest ?? api).InsistAsync(HttpMethod.Get, "/metrics")).Text;
            return Regex.Match(metrics, $"selmaint_feed_{name}{{[^}}]*{Id}[^}}]*{outcome}\"}} (\\S+)")
                    is { Success: true } line
                && double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture) == value;
        });

    public async ValueTask DisposeAsync()
    {
        await api.TryAsync(HttpMethod.Delete, $"{Path}/unreadable");
        await api.TryAsync(HttpMethod.Delete, Path);
    }
}
