using System.Text;
using System.Text.Json;
using SelMaint.Host.CommandLine;
using SelMaint.Tests;
using static SelMaint.Host.Tests.Sending.StandInServer;

namespace SelMaint.Host.Tests.Sending;

public sealed class SendCommandTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task A_whole_case_loads_in_order_with_one_command()
    {
        await using var server = await StartAsync();
        var pumps = Repository.Case("fleet/pumps");
        var (code, output, _) = await SendAsync(
            $"{pumps}/facts.jsonl",
            "--design",
            $"pumps={pumps}/design.json",
            "--assets",
            $"{pumps}/assets.json",
            "--url",
            server.Url,
            "--api-key",
            "k1",
            "--json"
        );

        Assert.Equal(0, code);
        Assert.Equal(
            ["PUT /v1/designs/pumps", "PUT /v1/assets/station-1", "POST /v1/facts"],
            server.Requests.Select(request => request.Line)
        );
        Assert.All(server.Requests, request => Assert.Equal("Bearer k1", request.Authorization));
        Assert.Equal("""{"design":"pumps"}""", server.Requests.ElementAt(1).Body);
        Assert.Equal(417, JsonElement.Parse(output).GetProperty("facts").GetInt32());
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(200, 4)]
    public async Task Batches_keep_the_order_and_the_limits(int idLength, int batches)
    {
        await using var server = await StartAsync();
        var id = new string('中', idLength);
        var file = Write("asset,time,component,sensor,value", 10_001, row => $"{id},2026-01-01T00:00:00Z,{id},s,{row}");
        Assert.Equal(0, (await SendAsync(file, "--url", server.Url)).Code);

        var bodies = server.Requests.Select(request => request.Body).ToList();
        Assert.Equal(batches, bodies.Count);
        Assert.All(bodies, body =>
            Assert.True(body.Count('\n') <= 5000 && Encoding.UTF8.GetByteCount(body) <= 4_000_000)
        );
        Assert.Equal(
            Enumerable.Range(0, 10_001),
            string.Concat(bodies)
                .TrimEnd()
                .Split('\n')
                .Select(line => JsonElement.Parse(line).GetProperty("value").GetInt32())
        );
    }

    [Fact]
    public async Task A_bad_row_is_found_before_anything_is_sent()
    {
        await using var server = await StartAsync();
        var file = Meters(12_000, badRow: 11_999);
        var (code, _, error) = await SendAsync(
            Meters(1),
            file,
            "--assets",
            Repository.Case("fleet/pumps/assets.json"),
            "--url",
            server.Url
        );
        Assert.Equal(2, code);
        Assert.Contains($"{file}, row 12001, column \"meter\": must be 0 or more", error);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task A_refusal_is_explained_with_what_was_accepted_before_it()
    {
        await using var server = await StartAsync(
            null,
            Status(400, """{"detail":"d","errors":[{"place":"line 2, $.time","cause":"too late"}]}""")
        );
        var (code, _, error) = await SendAsync(Meters(11_000), "--url", server.Url);
        Assert.Equal((2, 2), (code, server.Requests.Count));
        Assert.Contains("accepted 5,000 facts", error);
        Assert.Contains("facts 5001 to 10000, line 2, $.time: too late", error);
    }

    [Fact]
    public async Task A_short_count_is_a_failure()
    {
        await using var server = await StartAsync(Status(202, """{"accepted":1}"""));
        var (code, _, error) = await SendAsync(Meters(2), "--url", server.Url);
        Assert.Equal(1, code);
        Assert.Contains("accepted 1 of these 2", error);
    }

    [Fact]
    public async Task A_dry_run_shows_how_an_export_is_read_and_sends_nothing()
    {
        await using var server = await StartAsync();
        string[] arguments =
        [
            Write("Datum;Stunden;V1;Notiz\n01.02.2026 13:00;1.500;2,5;ok"),
            "--url",
            server.Url,
            "--timezone",
            "Europe/Berlin",
            "--date-order",
            "dmy",
            "--map",
            "time=Datum",
            "--map",
            "meter=Stunden",
            "--map",
            "vib=V1",
            "--set",
            "asset=a",
            "--set",
            "component=c",
            "--ignore",
            "Notiz",
        ];
        Assert.Contains("1 meter, 1 sensor", (await SendAsync([.. arguments, "--dry-run"])).Output);
        Assert.Equal(
            """
            {"asset":"a","time":"2026-02-01T12:00:00Z","kind":"meter","meter":1500}
            {"asset":"a","time":"2026-02-01T12:00:00Z","kind":"sensor","component":"c","sensor":"vib","value":2.5}
            """,
            (await SendAsync([.. arguments, "--print"])).Output.ReplaceLineEndings("\n").TrimEnd()
        );
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task Assets_come_from_a_table()
    {
        await using var server = await StartAsync();
        var table = Write(
            "Asset;Design;Meter (h);Component;Age;Working;Cycle;Allow\nbus #1;bus;12,5;brake;3;no;2\nbus "
                + "#2;bus\nbus #1;;;door;;;;none, oil"
        );
        Assert.Equal("Sent 2 assets.", (await SendAsync("--assets", table, "--url", server.Url)).Output.Trim());
        Assert.Equal(
            [
                (
                    "PUT /v1/assets/bus #1",
                    """{"design":"bus","meter":12.5,"components":"""
                        + """[{"id":"brake","age":3,"working":false,"cycle":2},{"id":"door","allow":["none","oil"]}]}"""
                ),
                ("PUT /v1/assets/bus #2", """{"design":"bus"}"""),
            ],
            server.Requests.Select(request => (request.Line, request.Body))
        );
    }

    [Theory]
    [InlineData("asset,design,since\na,x,2026-03-01", "", "2026-03-01T00:00:00Z")]
    [InlineData("asset,design,since\na,x,2026-03-01\na,,1 Mar 2026\na,,NA", "", "2026-03-01T00:00:00Z")]
    [InlineData("asset,design,Since\na,x,01/03/2026", "--date-order dmy --timezone CET", "2026-02-28T23:00:00Z")]
    [InlineData("asset,design,start\na,x,2026-03-01T08:00+02:00", "--map since=start", "2026-03-01T06:00:00Z")]
    [InlineData("""{"a":{"design":"x","since":"31.03.2026"}}""", "", "2026-03-31T00:00:00Z")]
    public async Task An_assets_start_is_sent_in_UTC(string list, string options, string since) =>
        Assert.Equal([$$"""a {"design":"x","since":"{{since}}"}"""], await RegisteredAsync(list, options));

    [Theory]
    [InlineData("used", "\"{\"\"life\"\":9,\"\"days\"\":2}\"", "")]
    [InlineData("used.life (h),Used.days", "9,2", "")]
    [InlineData("TSN,used.days", "9,2", "--map used.life=TSN")]
    public async Task A_component_may_have_a_serial_and_have_used_some_of_its_limits(
        string names,
        string cells,
        string options
    ) =>
        Assert.Equal(
            [
                """Big Tug {"design":"x","components":[{"id":"c","serial":"007","used":{"days":2,"life":9}}]}""",
                """b {"design":"x"}""",
            ],
            await RegisteredAsync($"asset,design,component,serial,{names}\nBig\u00A0Tug,x,c,007,{cells}\nb,x", options)
        );

    [Theory]
    [InlineData("", """1 {"design":"a"}""")]
    [InlineData("--map meter=age", """1 {"design":"a","meter":18}""")]
    public async Task A_list_of_assets_may_have_other_names_for_its_columns(string options, string asset) =>
        Assert.Equal(
            [asset],
            await RegisteredAsync(
                "machineID,model,age,site,Remarks\n1,a,18,north,sold",
                $"--map asset=machineID --map design=model --ignore site {options}"
            )
        );

    [Theory]
    [InlineData("machineID", "")]
    [InlineData("asset", "")]
    [InlineData("Unit", "--map asset=Unit")]
    public async Task Assets_and_facts_each_take_the_mappings_that_fit_them(string assetColumn, string options)
    {
        var (code, output, error) = await SendAsync([
            Write($"{assetColumn},time,Hours\n1,2026-01-01T00:00Z,5"),
            "--assets",
            Write("machineID,model,age\n1,a,18"),
            .. Words($"--map asset=machineID --map design=model --map meter=Hours --print {options}"),
        ]);

        Assert.Equal(0, code);
        Assert.Equal("""{"asset":"1","time":"2026-01-01T00:00:00Z","kind":"meter","meter":5}""", output.Trim());
        Assert.Contains("\"age\" of the assets was left out, since it names no component", error);
    }

    [Fact]
    public async Task Options_for_the_facts_leave_the_fields_of_a_list_alone() =>
        Assert.Equal(
            ["""a {"design":"x","components":[{"id":"c","age":3,"cycle":2}]}"""],
            await RegisteredAsync("asset,design,component,age,cycle\na,x,c,3,2", "--map meter=cycle --ignore age")
        );

    [Theory]
    [InlineData("asset,design,since\na,x,2026-03-01 08:00", "has no time zone")]
    [InlineData("asset,design,since\na,x,2026-03-01\na,x,2026-03-02", "differs from \"2026-03-01T00:00:00Z\"")]
    [InlineData("asset,design,component,used.life\na,x,c,-1", "column \"used.life\": must be 0 or more")]
    [InlineData("asset,design,used.life\na,x,1", "row 2: gives used, but not the component")]
    [InlineData("machine,design\na,x", "name it with --map asset=COLUMN")]
    [InlineData("asset,design\na,x\na,y", "row 3, column \"design\": differs from \"x\"")]
    [InlineData("asset,design\na,", "row 2, column \"design\": must not be empty")]
    [InlineData("asset,design,age\na,x,3", "row 2: gives age, but not the component")]
    [InlineData("asset,design,metre\na,x,3", "did you mean \"meter\"?")]
    [InlineData("""{"a":{"meter":1}}""", "$.a.design: is required")]
    public async Task A_bad_list_of_assets_is_refused(string text, string message)
    {
        var (code, _, error) = await SendAsync("--assets", Write(text), "--dry-run");
        Assert.Equal(2, code);
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData("", "name a file of facts")]
    [InlineData("absent.csv", "absent.csv: no such file")]
    [InlineData("--timezon UTC", "--timezon: is not an option")]
    [InlineData("a.csv --url nowhere", "--url: must be an address")]
    [InlineData("--design design.json", "must be ID=FILE")]
    public async Task Bad_arguments_are_bad_input(string arguments, string message)
    {
        var (code, _, error) = await SendAsync([.. Words(arguments), "--dry-run"]);
        Assert.Equal(2, code);
        Assert.Contains(message, error);
    }

    private static async Task<(int Code, string Output, string Error)> SendAsync(params string[] arguments)
    {
        var output = new StringWriter();
        var error = new StringWriter();
        var code = await Cli.RunAsync(
            ["send", .. arguments],
            new Terminal(output, error),
            TestContext.Current.CancellationToken
        );
        return (code, output.ToString(), error.ToString());
    }

    private static string[] Words(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private async Task<IEnumerable<string>> RegisteredAsync(string list, string options)
    {
        await using var server = await StartAsync();
        var (code, _, error) = await SendAsync(["--assets", Write(list), "--url", server.Url, .. Words(options)]);
        Assert.True(code == 0, error);
        return server.Requests.Select(request => $"{request.Line["PUT /v1/assets/".Length..]} {request.Body}");
    }

    private string Meters(int rows, int badRow = -1) =>
        Write("asset,time,meter", rows, row => $"a,2026-01-01T00:00:00Z,{(row == badRow ? -1 : row)}");

    private string Write(string header, int rows, Func<int, string> row) =>
        Write(string.Join('\n', Enumerable.Range(0, rows).Select(row).Prepend(header)));

    private string Write(string text)
    {
        var path = Path.Combine(folder.FullName, Path.GetRandomFileName());
        File.WriteAllText(path, text);
        return path;
    }
}
