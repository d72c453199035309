using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using SelMaint.Contracts;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Fitting;

public class FitCommandTests
{
    [Theory]
    [InlineData("early-cut-off.csv")]
    [InlineData("heavy-ties.csv")]
    [InlineData("huge-units.csv")]
    public async Task Awkward_cases_give_the_expected_Weibull_with_finite_intervals(string name)
    {
        var expected = JsonElement.Parse(File.ReadAllText(Repository.Case("fit/expected.json"))).GetProperty(name);
        var result = (await FitCaseAsync(name, "--json")).Result<FitResult>();
        var fit = result.Fits.Single(each => each.Lifetime is WeibullLifetime);
        Assert.Equal(6, result.Fits.Count + result.NotFitted.Count);
        Assert.All(fit.Parameters, parameter =>
            Assert.Equal(1, parameter.Value.Value / expected.GetProperty(parameter.Key).GetDouble(), 1e-5)
        );
        Assert.All([.. fit.Parameters.Values, fit.B10!, fit.MeanLife!], each =>
            Assert.True(each.Lower < each.Value && each.Value < each.Upper)
        );
        Assert.All(fit.Reliability, at =>
            Assert.True(at.Lower >= 0 && at.Lower < at.Value && at.Value < at.Upper && at.Upper <= 1)
        );
    }

    [Fact]
    public async Task Where_no_finite_fit_exists_it_says_why_and_fails_only_if_nothing_else_was_asked_for()
    {
        var alone = await FitCaseAsync("one-late-failure.csv", "--model weibull");
        Assert.Equal((2, ""), (alone.Code, alone.Output));
        Assert.Contains("the only failure is at the longest time", alone.Error);

        var all = (await FitCaseAsync("one-late-failure.csv", "--json")).Result<FitResult>();
        Assert.Equal(2715, Assert.IsType<ExponentialLifetime>(all.Fits.Single().Lifetime).Mean, 1e-3);
        Assert.Equal(5, all.NotFitted.Count);
        Assert.False(all.HazardShapeSettled);
        Assert.Contains(all.Warnings, warning => warning.Contains("too few"));
    }

    [Fact]
    public async Task Failures_at_time_0_are_counted_and_their_rows_named()
    {
        var run = await FitCaseAsync("dead-on-arrival.csv", "--json --model weibull");
        Assert.Equal(5, run.Result<FitResult>().Data.Failures);
        Assert.Contains("row 2", run.Error);
        Assert.Contains("some age up to 14", run.Error);
    }

    [Fact]
    public async Task A_negative_time_is_refused_by_its_row()
    {
        var run = await FitCaseAsync("negative-time.csv");
        Assert.Equal(2, run.Code);
        Assert.Contains("row 3, column \"time\": must be 0 or more, but is -4", run.Error);
    }

    [Theory]
    [InlineData("bearings.csv", "", "shape", 2.6)]
    [InlineData("inspections.csv", "", "scale", 48)]
    [InlineData("repairs.csv", "--reduces age", "actions.overhaul.ageFactor", 0.2)]
    [InlineData("sensors.csv", "--sensors all", "covariates.vibration.coefficient", 0.8)]
    public async Task The_examples_recover_what_they_were_drawn_from(
        string name,
        string options,
        string parameter,
        double truth
    )
    {
        var run = await CommandRun.OnFileAsync("fit", Example(name), $"{options} --model weibull --json --plot PLOT");
        var estimate = run.Result<FitResult>().Fits[0].Parameters[parameter];
        Assert.InRange(truth, estimate.Lower!.Value, estimate.Upper!.Value);
        var labels = XDocument
            .Parse(run.Plot!)
            .Descendants()
            .Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value)
            .ToList();
        Assert.Contains("weibull (best)", labels);
        Assert.Contains(name == "inspections.csv" ? "Turnbull" : "Kaplan–Meier", labels);
    }

    [Fact]
    public async Task The_printed_lines_paste_into_a_design()
    {
        var text = (
            await CommandRun.OnFileAsync("fit", Example("sensors.csv"), "--sensors all --model weibull")
        ).Output;
        var best = (await CommandRun.OnFileAsync("fit", Example("sensors.csv"), "--sensors all --model weibull --json"))
            .Result<FitResult>()
            .Fits[0];
        var design = $$"""
            {"types": {"fan": { {{text.Split("in a design:")[
                1
            ]}}, "actions": [] } }, "components": [{"id": "a", "type": "fan"}],
             "structure": "a", "mission": {"duration": 100}, "objective": "maxReliability"}
            """;
        var type = JsonSerializer.Deserialize<Problem>(design, ContractJson.Options)!.Types["fan"];
        Assert.Equal(best.Lifetime, type.Lifetime);
        Assert.Equal(best.Covariates, type.Covariates);
    }

    [Fact]
    public async Task Maximum_spacing_is_declared()
    {
        const string Bathtub = "time / 0.1 / 0.3 / 1 / 4 / 15 / 33 / 52 / 66 / 74 / 80 / 83 / 85";
        Assert.Equal(
            FitMethod.MaximumSpacing,
            (await CommandRun.OnTextAsync("fit", Bathtub, "--model jiang --json")).Result<FitResult>().Fits[0].Method
        );
        Assert.Contains(
            "fitted by maximum spacing",
            (await CommandRun.OnTextAsync("fit", Bathtub, "--model Jiang")).Output
        );
    }

    [Fact]
    public async Task Whatever_a_small_table_holds_the_answer_is_a_fit_or_a_reason()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var random = new Random(seed);
            var isHistory = seed % 4 == 3;
            var unit = Math.Pow(10, random.Next(-12, 13));
            var spread = Math.Pow(10, random.Next(-6, 2));
            var text = new StringBuilder(isHistory ? "unit,time,event,action,heat" : "lower,upper,entry,count");
            for (var row = random.Next(2, isHistory ? 30 : 12); row > 0; row--)
            {
                var age = unit * Math.Exp(spread * random.Next(12) / 6) * Math.Sign(random.Next(15));
                text.Append(
                    isHistory
                        ? $" / {random.Next(5)},{age},{random.Next(2)},"
                            + $"{random.GetItems(["", "", "oil", "replace"], 1)[0]},{random.Next(3)}"
                        : $" / {age},{random.GetItems<double?>([age, age, null, 2 * age], 1)[0]},"
                            + $"{age * random.Next(2) * random.NextDouble()},{Math.Pow(30, random.Next(3))}"
                );
            }

            var options = !isHistory
                ? ""
                : random.GetItems(
                    ["--data histories", "--sensors heat", "--data histories --model jiang,sarhanApaloo"],
                    1
                )[0];
            var run = await CommandRun.OnTextAsync("fit", text.ToString(), $"--json --plot PLOT {options}");
            Assert.True(
                run.Code == 0 || (run.Code == 2 && run.Error.Contains("no fit for")),
                $"seed {seed}: {text}\n{run.Error}"
            );
            Assert.DoesNotContain("NaN", run.Plot ?? "");
        }
    }

    private static string Example(string name) => Repository.PathOf($"examples/lifetimes/{name}");

    private static Task<CommandRun> FitCaseAsync(string name, string options = "") =>
        CommandRun.OnFileAsync("fit", Repository.Case($"fit/{name}"), options);
}
