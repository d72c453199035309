using System.IO.Compression;
using System.Text;
using SelMaint.StandIns;

namespace SelMaint.EndToEnd.Tests.Upgrades;

/// <summary>
/// What <c>tests/releases/make</c> stored of one version, with its feed and subscription pointed at this test's own
/// servers.
/// </summary>
internal sealed class StoredRelease : IAsyncDisposable
{
    private static readonly string Releases = Repository.PathOf("tests/releases");

    private readonly string folder;
    private readonly JsonNode settings;
    private readonly Mosquitto broker;

    private StoredRelease(string version, Mosquitto broker)
    {
        folder = Path.Combine(Releases, version);
        this.broker = broker;
        settings = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "settings.json")))!;
        Receiver.Secret = (string)settings["webhookSecret"]!;
    }

    public static TheoryData<string> Versions =>
        [.. Directory.GetDirectories(Releases).Select(path => Path.GetFileName(path))];

    public WebhookReceiver Receiver { get; } = new();

    public static async Task<StoredRelease> OpenAsync(string version) => new(version, await Mosquitto.StartAsync());

    public string Read(string file)
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(Path.Combine(folder, $"{file}.gz")), CompressionMode.Decompress)
        );
        return text.ReadToEnd()
            .Replace($"mqtt://{settings["outside"]}", broker.Url, StringComparison.Ordinal)
            .Replace($"http://{settings["outside"]}", Receiver.Url, StringComparison.Ordinal);
    }

    public async Task ImportIntoAsync(Installation target)
    {
        using var scratch = new ScratchFolder();
        await using (var backup = new GZipStream(File.Create(scratch.PathOf("backup")), CompressionLevel.Fastest))
        {
            await backup.WriteAsync(Encoding.UTF8.GetBytes(Read("backup.jsonl")));
        }

        (await Shell.SelmaintAsync(["import", scratch.PathOf("backup"), .. target.StoreFlags])).EnsureSuccess();
    }

    public async Task StartAsync(Installation server, string? secretKey = null)
    {
        server.Variables["SELMAINT_SECRET_KEY"] = secretKey ?? (string)settings["secretKey"]!;
        server.Variables["SELMAINT_ALLOW_HOST"] = "127.0.0.1";
        await server.StartAsync();
        server.Api.Http.DefaultRequestHeaders.Authorization = new("Bearer", (string?)settings["apiKey"]);
        await server.Api.SettleAsync();
    }

    public async Task AssertAnswersAsBeforeAsync(Api api)
    {
        foreach (
            var stored in File.ReadLines(Path.Combine(folder, "answers.jsonl")).Select(line => JsonNode.Parse(line)!)
        )
        {
            var path = (string)stored["path"]!;
            Assert.Empty(JsonDifferences.Between(stored["answer"], await api.GetAsync(path), path));
        }
    }

    public async Task AssertCarriesOnAsync(Api api)
    {
        using var stranger = new Api(api.Url);
        Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.TryAsync(HttpMethod.Get, "/v1/assets")).Status);

        // The mission's end that was on its way becomes a plan, which goes out signed with the stored secret.
        await Eventually.TrueAsync("the plan is delivered", () =>
            Task.FromResult(Receiver.Received.Any(webhook => (string?)webhook.Data["mission"] == "crossing-1"))
        );

        // The station goes on from its checkpoint, through the stored feed, and is then replayed under the stored
        // refit.
        await Eventually.TrueAsync("the feed is connected", async () =>
        {
            await broker.PublishAsync("station/meter", 2100);
            return (double)(await api.GetAsync("/v1/assets/station"))["meter"]! == 2100;
        });
        await api.InsistAsync(
            HttpMethod.Post,
            $"/v1/refits/{(await api.ListAsync("/v1/refits")).Single()["id"]}/accept"
        );
        await api.SettleAsync();

        var ages = (await api.GetAsync("/v1/assets/station"))["components"]!
            .AsArray()
            .Select(pump => (double)pump!["age"]!);
        Assert.Equal([2100 - 1120, 2100 - 1400, 2100 - 1680, 2100 - 1960], ages);
        Assert.Empty(await api.ListAsync("/v1/parked-messages"));
    }

    public async ValueTask DisposeAsync()
    {
        await broker.DisposeAsync();
        await Receiver.DisposeAsync();
    }
}
