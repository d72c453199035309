using System.Text.Json.Nodes;

namespace SelMaint.Host.Tests.Fitting;

/// <summary>
/// Under a constant hazard the mean life is all the usage over the failures, so it shows what was counted.
/// </summary>
public sealed class FitByDesignTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("selmaint-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task By_the_calendar_an_asset_with_no_facts_has_lasted()
    {
        var assets = Save("asset,design,since\nA,d,2025-01-01\nB,d,2025-01-11");
        var facts = "asset,time,kind,component / A,2025-01-31T00:00:00Z,failure,c";

        var mean = await MeanAsync(facts, """{"unit":"days","source":"calendar"}""", $"--assets {assets}");

        Assert.Equal(30 + 20, mean, 1e-3);
    }

    [Fact]
    public async Task A_failure_is_interpolated_and_a_last_reading_that_is_too_high_is_set_aside()
    {
        var facts =
            "asset,time,kind,meter,component,action / A,2025-01-01T00:00:00Z,meter,0,, / "
            + "A,2025-01-03T00:00:00Z,failure,,c, / A,2025-01-06T00:00:00Z,maintenance,,c,swap / "
            + "A,2025-01-11T00:00:00Z,meter,100,, / A,2025-01-12T00:00:00Z,meter,1100,,";

        Assert.Equal(20 + 50, await MeanAsync(facts, """{"unit":"h"}"""), 1e-3);
    }

    [Fact]
    public async Task A_type_needs_its_design()
    {
        var run = await CommandRun.OnTextAsync("fit", "hours / 1 / 2", "--type t");

        Assert.Contains("--type: needs --design", run.Error);
    }

    private async Task<double> MeanAsync(string facts, string usage, string options = "")
    {
        var design = Save(
            $$"""
            {"types":{"t":{"lifetime":{"distribution":"exponential","mean":1},
              "actions":[{"id":"swap","renews":true,"cost":1,"duration":1}] } },"usage":{{usage}},
             "components":[{"id":"c","type":"t"}],"structure":"c","mission":{"duration":1},"objective":"minCost"}
            """
        );
        var run = await CommandRun.OnTextAsync("fit", facts, $"--design {design} --model exponential --json {options}");
        return (double)run.Result<JsonNode>()["fits"]![0]!["lifetime"]!["mean"]!;
    }

    private string Save(string text)
    {
        var path = Path.Combine(folder, $"{Guid.NewGuid():N}");
        File.WriteAllText(path, text);
        return path;
    }
}
