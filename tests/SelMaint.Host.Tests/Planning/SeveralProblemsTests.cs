using System.Text.Json.Nodes;
using System.Xml.Linq;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Tests.Fitting;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Planning;

/// <summary>The bathtub paper's plant under each of its two fits.</summary>
public class SeveralProblemsTests
{
    private static readonly string Sarhan = Repository.Case("plan/published/ikonen2020-sarhan-apaloo.json");
    private static readonly string Jiang = Repository.Case("plan/published/ikonen2020-jiang.json");

    [Fact]
    public async Task Every_efficient_plan_is_listed_on_request()
    {
        var text = await CommandRun.OnFileAsync("front", Sarhan, "--all");
        var both = await CommandRun.OnFileAsync("front", Sarhan, "--all --points 20");
        var even = await CommandRun.OnFileAsync("front", Sarhan, "--points 20 --json");

        Assert.StartsWith("32 efficient plans, and no other.", text.Output, StringComparison.Ordinal);
        Assert.Equal(2, both.Code);
        Assert.All(even.Result<FrontResult>().Points.Index(), each =>
            Assert.Equal(53.9 * each.Index / 19, each.Item.Budget!.Value, 1e-9)
        );
    }

    [Fact]
    public async Task Several_fronts_share_a_plot_and_are_told_apart_in_json_and_csv()
    {
        var plot = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.svg");

        var fronts = JsonNode.Parse(await RunAsync("front", Sarhan, Jiang, "--json", "--plot", plot))![
            "fronts"
        ]!.AsArray();
        var rows = (await RunAsync("front", Sarhan, Jiang, "--csv", "--points", "2")).TrimEnd().Split('\n');

        var words = XDocument.Load(plot).Descendants().Select(element => element.Value).ToList();
        File.Delete(plot);
        Assert.Equal(
            [(Sarhan, 0.4567), (Jiang, 0.4058)],
            fronts.Select(front =>
                ((string)front!["name"]!, Math.Round((double)front["points"]![19]!["reliability"]!, 4))
            )
        );
        Assert.Equal(["problem", Sarhan, Sarhan, Jiang, Jiang], rows.Select(row => row.Split(',')[0]));
        Assert.Contains(Sarhan, words);
        Assert.Contains(Jiang, words);
    }

    [Fact]
    public async Task A_plan_made_on_one_fit_gives_a_third_of_what_the_money_buys_under_the_other()
    {
        var folder = Directory.CreateTempSubdirectory("selmaint-compare-");
        var (believed, other) = (WithBudget(Jiang), WithBudget(Sarhan));

        var result = JsonNode.Parse(await RunAsync("plan", believed, "--compare", other, believed, "--json"))!;
        var text = await RunAsync("plan", believed, "--compare", other);

        folder.Delete(recursive: true);
        var (rival, itself) = (result["versions"]![0]!, result["versions"]![1]!);
        Assert.Equal(other, (string?)rival["name"]);
        Assert.Equal((double)result["reliability"]!, (double)itself["reliability"]!, 1e-12);
        Assert.Matches(@"6\.551 % +met +19\.24 % +2\.1, 4\.2, 5\.1, 7\.1", text);

        string WithBudget(string path)
        {
            var problem = JsonNode.Parse(File.ReadAllText(path))!;
            problem["budget"] = 7;
            var copy = Path.Combine(folder.FullName, Path.GetFileName(path));
            File.WriteAllText(copy, problem.ToJsonString());
            return copy;
        }
    }

    [Fact]
    public async Task A_version_of_another_system_is_refused_under_its_own_name()
    {
        var other = Repository.Case("plan/hook.json");
        var error = new StringWriter();

        var code = await Cli.RunAsync(
            ["plan", Jiang, "--compare", other],
            new Terminal(TextWriter.Null, error),
            TestContext.Current.CancellationToken
        );

        Assert.Equal(2, code);
        Assert.StartsWith($"error: {other}, $.components", error.ToString(), StringComparison.Ordinal);
    }

    private static async Task<string> RunAsync(params string[] arguments)
    {
        var output = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Null);
        Assert.Equal(0, await Cli.RunAsync(arguments, terminal, TestContext.Current.CancellationToken));
        return output.ToString();
    }
}
