using System.IO.Compression;
using System.Text;

namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class RequestTests(ModeFixture fixture) : InBothModes(fixture)
{
    private const string Time = "2020-01-01T01:00:00Z";

    [Theory]
    [InlineData(
        "application/x-ndjson",
        $$"""{"asset":"@","time":"{{Time}}","kind":"sensor","meter":5,"component":"a","sensor":"vibration","value":4}"""
    )]
    [InlineData("text/csv", $"asset,time,kind,meter,component,sensor,value\n@,{Time},sensor,5,a,vibration,4\n")]
    [InlineData("text/csv", $"Daily export\n\nAsset;Time;Meter;Component;Vibration\n@;{Time};5,0;a;4,0\n")]
    public async Task Every_format_gives_the_same_state(string contentType, string body)
    {
        var facts = await PumpStation.RegisterAsync(Api);

        var answer = await Api.InsistAsync(
            HttpMethod.Post,
            "/v1/facts",
            body.Replace("@", facts.Asset, StringComparison.Ordinal),
            contentType
        );
        await Api.SettleAsync();

        var pump = await ComponentAsync(facts, "a");
        Assert.Equal(
            (HttpStatusCode.Accepted, 5, Math.E),
            (answer.Status, (double)pump["age"]!, (double)pump["conditionFactor"]!)
        );
    }

    [Fact]
    public async Task One_bad_row_refuses_the_whole_request_and_each_is_named()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var csv = $"""
            asset,time,kind,meter
            {facts.Asset},{Time},meter,1
            {facts.Asset},{Time},meter,-2
            {facts.Asset},2999-01-01T00:00:00Z,meter,3

            """;

        var answer = await Api.TryAsync(HttpMethod.Post, "/v1/facts", csv, "text/csv");
        await Api.SettleAsync();

        Assert.Equal((HttpStatusCode.BadRequest, "application/problem+json"), (answer.Status, answer.ContentType));
        Assert.Collection(
            Texts(answer.Json["errors"]!.AsArray(), "place"),
            place => Assert.StartsWith("row 3", place),
            place => Assert.StartsWith("row 4", place)
        );
        Assert.Empty(await ListAsync("facts", facts));
    }

    [Theory]
    [InlineData("PUT", "/v1/assets/x", """{"design":"no-such-design-anywhere"}""", 400, "$.design: unknown design")]
    [InlineData("PUT", "/v1/assets/x", """{"desing":"x"}""", 400, "did you mean \"design\"?")]
    [InlineData("PUT", "/v1/assets/x", """{"design":"@","meter":-1}""", 400, "$.meter: must be from 0")]
    [InlineData(
        "PUT",
        "/v1/assets/x",
        """{"design":"@","components":[{"id":"zz"}]}""",
        400,
        "$.components[0].id: unknown component"
    )]
    [InlineData("PUT", "/v1/assets/x%01y", """{"design":"@"}""", 400, "id: must not contain control characters")]
    [InlineData("PUT", "/v1/designs/x", """{"types":""", 400, "line 1")]
    [InlineData("POST", "/v1/solve?timeLimit=1e9", "{}", 400, "timeLimit: must be more than 0 and at most")]
    [InlineData("GET", "/v1/assets/nobody", null, 404, "There is no asset \"nobody\"")]
    [InlineData("GET", "/v1/assets/@/components/zz/history", null, 404, "There is no component \"zz\"")]
    [InlineData("GET", "/v1/alerts?limit=1001", null, 400, "limit: must be from 1 to 1000")]
    [InlineData("GET", "/v1/alerts?limit=many", null, 400, "limit: cannot be \"many\"")]
    [InlineData("GET", "/v1/alerts?status=opne", null, 400, "did you mean \"open\"?")]
    [InlineData("GET", "/v1/plans?cursor=WzFd", null, 400, "cursor: is not")]
    [InlineData("GET", "/v1/plans?asset=a%00", null, 400, "asset: must not contain control characters")]
    [InlineData("GET", "/v1/nothing", null, 404, "There is no such route")]
    [InlineData("DELETE", "/v1/alerts", null, 405, "This route takes GET")]
    public async Task A_refusal_is_a_problem_document_that_names_the_place_and_the_cause(
        string method,
        string path,
        string? body,
        int status,
        string detail
    )
    {
        var asset = (await PumpStation.RegisterAsync(Api, asset: "refusals")).Asset;

        var answer = await Api.TryAsync(
            new HttpMethod(method),
            path.Replace("@", asset, StringComparison.Ordinal),
            body?.Replace("@", asset, StringComparison.Ordinal)
        );

        Assert.Equal(
            (status, status, "application/problem+json"),
            ((int)answer.Status, (int)answer.Json["status"]!, answer.ContentType)
        );
        Assert.Contains(detail, (string?)answer.Json["detail"]);
    }

    [Theory]
    [InlineData(1, HttpStatusCode.Accepted)]
    [InlineData(33, HttpStatusCode.RequestEntityTooLarge)]
    public async Task The_limit_on_a_body_holds_after_decompression(int megabytes, HttpStatusCode expected)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            var kilobyte = new Facts("packed").Meter(1, 1).ToJsonString().PadRight(1024);
            gzip.Write(Encoding.UTF8.GetBytes($"[{string.Join(',', Enumerable.Repeat(kilobyte, megabytes * 1024))}]"));
        }

        using var body = new ByteArrayContent(packed.ToArray())
        {
            Headers = { ContentType = new("application/json"), ContentEncoding = { "gzip" } },
        };

        Assert.Equal(expected, (await Api.TryAsync(HttpMethod.Post, "/v1/facts", body)).Status);
    }

    [Fact]
    public async Task A_structure_nested_as_deep_as_is_allowed_travels_all_the_way_to_its_plan()
    {
        var design = PumpStation.Design().AsObject();
        design.Remove("structure");
        var structure = Enumerable
            .Range(0, 62)
            .Aggregate("""{"parallel":["a","b","c","d"]}""", (inner, _) => $$"""{"series":[{{inner}}]}""");
        var facts = await PumpStation.RegisterAsync(Api);
        await Api.PutAsync($"/v1/designs/{facts.Asset}", $"{design.ToJsonString()[..^1]},\"structure\":{structure}}}");

        await SendAsync(facts.MissionEnded(1, "deep"));

        Assert.Equal(["optimal"], Texts(await ListAsync("plans", facts), "status"));

        // Often enough that some are asked of the silo that does not hold the asset.
        for (var read = 0; read < 12; read++)
        {
            Assert.Equal(2, (int)(await StateAsync(facts))["designVersion"]!);
        }
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : RequestTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : RequestTests(fixture);
}
