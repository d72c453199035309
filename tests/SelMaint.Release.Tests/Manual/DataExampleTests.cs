using System.Text.RegularExpressions;
using SelMaint.Host.CommandLine;
using SelMaint.StandIns;

namespace SelMaint.Release.Tests.Manual;

/// <summary>Gives each JSON and CSV block to the reader that its mark names.</summary>
[Collection<SharedServer>]
public sealed partial class DataExampleTests(SharedServer.Fixture server)
{
    private static readonly Dictionary<string, Example> Examples = ManualPage
        .Names.SelectMany(page => new ManualPage(page).Examples)
        .Where(example => example is { Language: "json" or "csv", Mark: not "output" })
        .ToDictionary(example => example.Place);

    public static TheoryData<string> Places => [.. Examples.Keys];

    [Theory]
    [MemberData(nameof(Places))]
    public Task The_real_reader_takes_it(string place) =>
        Examples[place] switch
        {
            { Mark: "facts", Text: var text } => ReadAsync(text, file => ["send", file, "--dry-run"]),
            { Mark: "assets", Text: var text } => ReadAsync(text, file => ["send", "--assets", file, "--dry-run"]),
            { Mark: "histories", Text: var text } => ReadAsync(text, file => ["fit", file, "--model", "exponential"]),
            { Mark: "policy", Text: var text } => ReadAsync(text, file => ["policy", file]),
            { Mark: "problem", Text: var text } => ReadAsync(text, file => ["plan", file]),
            { Mark: "type-fields", Text: var text } => ReadAsync(DesignWith(text), file =>
                ["send", "--design", $"pumps={file}", "--dry-run"]
            ),
            { Mark: "feed", Text: var text } => StoreFeedAsync(text),
            { Mark: "webhook", Text: var text } => CompareWithWebhookAsync(JsonNode.Parse(text)!),
            { Mark: "refusal", Text: var text } => CompareWithRefusalAsync(JsonNode.Parse(text)!),
            _ => throw new InvalidOperationException(
                $"{place} needs a mark that names its reader; see docs/testing.md."
            ),
        };

    private static async Task ReadAsync(string text, Func<string, string[]> command)
    {
        using var folder = new ScratchFolder();
        using var error = new StringWriter();

        var code = await Cli.RunAsync(command(folder.Write("example", text)), new Terminal(TextWriter.Null, error));

        Assert.True(code == ExitCode.Done, error.ToString());
    }

    private static string DesignWith(string fields)
    {
        var design = PumpStation.Design();
        foreach (var (name, value) in JsonNode.Parse($"{{{fields}}}")!.AsObject())
        {
            design["types"]!["pump"]![name] = value!.DeepClone();
        }

        return design.ToJsonString();
    }

    private static IEnumerable<string> FieldsOf(JsonNode? value) =>
        value!.AsObject().Select(field => field.Key).Order();

    [GeneratedRegex("""(?<=://)[^/"]+""")]
    private static partial Regex Host();

    private async Task StoreFeedAsync(string settings)
    {
        await using var anyServer = new WebhookReceiver();

        var answer = await server.Api.TryAsync(
            HttpMethod.Put,
            "/v1/feeds/example",
            Host().Replace(settings, new Uri(anyServer.Url).Authority)
        );
        await server.DisconnectAsync();

        answer.EnsureSuccess();
    }

    private async Task CompareWithWebhookAsync(JsonNode shown)
    {
        await using var receiver = new WebhookReceiver();
        var facts = await PumpStation.RegisterAsync(server.Api);
        await server.Api.PutAsync("/v1/subscriptions/example", receiver.Subscription(facts.Asset));
        await server.Api.PostFactsAsync(facts.MissionEnded(1, "m1"));
        await Eventually.TrueAsync("the plan has come", () => Task.FromResult(!receiver.Received.IsEmpty));
        await server.DisconnectAsync();

        var real = JsonNode.Parse(receiver.Received.First().Body)!;

        Assert.Empty(FieldsOf(shown).Except(FieldsOf(real)));
        Assert.Empty(FieldsOf(shown["data"]).Except(FieldsOf(real["data"])));
        Assert.All(["specversion", "source", "type", "datacontenttype"], field =>
            Assert.Equal((string?)real[field], (string?)shown[field])
        );
    }

    private async Task CompareWithRefusalAsync(JsonNode shown)
    {
        var real = await server.Api.TryAsync(HttpMethod.Put, "/v1/assets/example", new { desing = "ferry" });

        Assert.Empty(JsonDifferences.Between(shown, real.Json));
    }
}
