using System.Text.Json.Nodes;
using SelMaint.Host.Tests.Fitting;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Backtests;

public sealed class BacktestCommandTests : IDisposable
{
    // With the sensor at its baseline the threshold is reached after a usage of 69.3, and at a value of 1 after 25.5.
    private const string Design = """
        {"types":{"t":{"lifetime":{"distribution":"exponential","mean":100},"policy":{"threshold":0.5},
          "covariates":[{"sensor":"heat","coefficient":1,"baseline":0}],
          "actions":[{"id":"replace","renews":true,"cost":1,"duration":1}]}},
         "components":[{"id":"c","type":"t"}],"structure":"c","mission":{"duration":1},"objective":"minCost"}
        """;

    private const string Histories =
        "unit,hours,event,action,heat / warned,0,,,1 / warned,30,,, / warned,40,failure,Replace, / warned,50,,, / "
        + "late,80,failure,, / missed,20,failure,,9 / needless,70,,, / needless,200,,, / undecided,70,,, "
        + "/ undecided,75,,replace,";

    private readonly string folder = Directory.CreateTempSubdirectory("selmaint-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task Each_alert_and_failure_is_judged_by_what_followed()
    {
        var type = await TypeAsync(Save(Design), $"{Save(Histories)} --horizon 50");

        Assert.Equal(
            """
            {"warned":1,"tooLate":1,"missed":1,"alerts":4,"needless":1,"undecided":1,
            "lead":{"mean":10,"min":10,"median":10,"max":10},
            "lifeUsed":{"mean":0.75,"min":0.75,"median":0.75,"max":0.75}}
            """.ReplaceLineEndings(""),
            type["design"]!.ToJsonString()
        );
        Assert.Equal((3, "none"), ((int)type["failures"]!, (string?)type["baseline"]!["source"]));
    }

    [Fact]
    public async Task By_the_calendar_every_listed_asset_runs_until_the_files_last_date()
    {
        var design = Save(
            Design.Replace("\"structure\"", "\"usage\":{\"unit\":\"days\",\"source\":\"calendar\"},\"structure\"")
        );
        var assets = Save("asset,design,since / failing,d,2025-01-01 / silent,d,2025-01-01");
        var facts = Save("asset,time,kind,component / failing,2025-04-11T00:00:00Z,failure,c");

        var result = (await TypeAsync(design, $"{facts} --assets {assets} --horizon 35"))["design"]!;

        Assert.Equal((2, 1, 1), ((int)result["alerts"]!, (int)result["warned"]!, (int)result["undecided"]!));
        Assert.Equal(100 - (100 * Math.Log(2)), (double)result["lead"]!["mean"]!, 1e-4);
    }

    [Fact]
    public async Task Facts_give_the_alerts_that_the_fleet_does()
    {
        var expected = JsonNode.Parse(File.ReadAllText(Repository.Case("fleet/pumps/expected.json")))![
            "alerts"
        ]!.AsArray();
        var shuffled = File.ReadAllLines(Repository.Case("fleet/pumps/facts.jsonl"));
        var facts = Save(string.Join('\n', shuffled.Reverse().Concat(shuffled)));

        var type = await TypeAsync(
            Repository.Case("fleet/pumps/design.json"),
            $"{facts} --assets {Repository.Case("fleet/pumps/assets.json")}"
        );

        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(Key).Order(), type["alerts"]!.AsArray().Select(Key).Order());

        static string Key(JsonNode? alert) => $"{alert!["component"]} {(double)alert["meter"]!}";
    }

    [Fact]
    public async Task A_fit_with_sensors_uses_more_life_than_age_alone_fitted_to_the_same_other_units()
    {
        var random = new Random(3);
        var rows =
            from unit in Enumerable.Range(1, 45)
            let life = random.Next(60, 180)
            from cycle in Enumerable.Range(1, life)
            select $"{unit},{cycle},{Math.Exp((cycle - life) / 15.0) + (0.2 * random.NextDouble())}";
        var data = Save(string.Join('\n', rows.Prepend("unit,cycle,wear")));
        const string Training = "--units 1-30 --run-to-failure --model weibull --json";
        var model = Save((await CommandRun.OnFileAsync("fit", data, $"{Training} --sensors wear")).Output);
        var ageOnly = Save((await CommandRun.OnFileAsync("fit", data, Training)).Output);
        var held = $"{data} --units 31-45 --run-to-failure --threshold 0.95";

        var fitted = await TypeAsync(model, held);
        var given = await TypeAsync(model, $"{held} --baseline {ageOnly}");

        Assert.Equal(15, (int)fitted["design"]!["warned"]!);
        Assert.InRange((double)fitted["design"]!["lifeUsed"]!["mean"]!, 0.9, 1);
        Assert.InRange((double)fitted["ageOnly"]!["lifeUsed"]!["mean"]!, 0.3, 0.75);
        Assert.Equal(given["ageOnly"]!.ToJsonString(), fitted["ageOnly"]!.ToJsonString());
        Assert.Contains(
            "30 units that were not replayed",
            (await CommandRun.OnFileAsync("backtest", model, held)).Output
        );
        Assert.Contains(
            "flatters it",
            (await CommandRun.OnFileAsync("backtest", model, $"{data} --run-to-failure --threshold 0.95")).Output
        );
    }

    [Theory]
    [InlineData(Histories, "--threshold 1", "--threshold: must be more than 0 and less than 1")]
    [InlineData(Histories, "--units 7", "--units: matches none")]
    [InlineData(Histories, "--type u", "unknown type \"u\"")]
    [InlineData("unit,hours,event,action,heat / a,5,failure,mend,1", "", "unknown action \"mend\"")]
    [InlineData("unit,hours,event / a,5,failure", "", "heat")]
    public async Task Bad_input_is_named(string histories, string options, string message)
    {
        var run = await CommandRun.OnFileAsync("backtest", Save(Design), $"{Save(histories)} {options}");

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    private static async Task<JsonNode> TypeAsync(string design, string options) =>
        (await CommandRun.OnFileAsync("backtest", design, $"{options} --json")).Result<JsonNode>()["types"]![0]!;

    private string Save(string text)
    {
        var path = Path.Combine(folder, $"{Guid.NewGuid():N}");
        File.WriteAllText(path, text.Replace(" / ", "\n"));
        return path;
    }
}
