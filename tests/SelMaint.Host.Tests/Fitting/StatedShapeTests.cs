using SelMaint.Contracts.Fitting;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Fitting;

public class StatedShapeTests
{
    // With shape 2 the scale is the root of the squared ages' sum over the failures: 30² + 40² + 120² = 130².
    [Theory]
    [InlineData("time,event / 30,F / 40,S / 120,S", 130)]
    [InlineData("time,event / 30,S / 40,S / 120,F", 130)]
    [InlineData("time,event,count / 30,F,4 / 40,S,4", 50)]
    [InlineData("time,event,entry / 50,F,40 / 40,S,0", 50)]
    public async Task Only_the_scale_is_estimated(string table, double scale)
    {
        var result = (await CommandRun.OnTextAsync("fit", table, "--shape 2 --json")).Result<FitResult>();

        var fit = Assert.Single(result.Fits);
        Assert.Equal(new Estimate(2, null, null), fit.Parameters["shape"]);
        Assert.Equal(scale, fit.Parameters["scale"].Value, 1e-3);
        Assert.InRange(scale, fit.Parameters["scale"].Lower!.Value, fit.Parameters["scale"].Upper!.Value);
        Assert.Equal(2 - (2 * fit.LogLikelihood), fit.Aic, 1e-9);
    }

    [Theory]
    [InlineData("time,event / 30,S / 40,S / 120,S")]
    [InlineData("hours,running / 30,yes / 40,yes / 120,yes")]
    [InlineData("hours,suspensions / 30,1 / 40,1 / 120,1")]
    [InlineData("hours,failures,suspensions / 10,0,25 / 120,0,1")]
    [InlineData("unit,date,event / a,2025-01-01,installed / a,2025-05-11,end")]
    public async Task With_no_failure_the_life_has_a_lower_bound(string table)
    {
        var result = (await CommandRun.OnTextAsync("fit", table, "--shape 2 --at 100 --json")).Result<FitResult>();

        var fit = Assert.Single(result.Fits);
        var scale = fit.Parameters["scale"];
        Assert.Equal(FitMethod.LowerBound, fit.Method);
        Assert.Equal(130, Assert.IsType<WeibullLifetime>(fit.Lifetime).Scale, 1e-9);
        Assert.Equal(0.05, Math.Exp(-Math.Pow(130 / scale.Lower!.Value, 2)), 1e-9);
        Assert.Null(scale.Upper);
        Assert.True(fit.Reliability[0].Lower < fit.Reliability[0].Value);
        Assert.Contains(result.Warnings, warning => warning.Contains("lower bound"));
    }

    [Fact]
    public async Task A_bound_is_called_so_in_the_text_and_can_be_drawn()
    {
        var run = await CommandRun.OnTextAsync("fit", "time,event / 30,S / 40,S", "--shape 2 --plot PLOT");

        Assert.Contains("Best: weibull, lower bound", run.Output);
        Assert.Contains("The shape was stated", run.Output);
        Assert.DoesNotContain("NaN", run.Plot!);
    }

    [Fact]
    public async Task Stating_the_shape_that_histories_give_changes_nothing_else()
    {
        var path = Repository.PathOf("examples/lifetimes/sensors.csv");
        var free = (
            await CommandRun.OnFileAsync("fit", path, "--sensors all --model weibull --json")
        ).Result<FitResult>();
        var options = FormattableString.Invariant(
            $"--sensors all --shape {free.Fits[0].Parameters["shape"].Value} --json"
        );

        var stated = (await CommandRun.OnFileAsync("fit", path, options)).Result<FitResult>();

        Assert.Equal(free.Fits[0].LogLikelihood, stated.Fits[0].LogLikelihood, 1e-6);
        Assert.Equal(free.Fits[0].Aic - 2, stated.Fits[0].Aic, 1e-5);
        Assert.False(stated.HazardShapeSettled);
    }

    [Theory]
    [InlineData("", "--shape NUMBER gives a lower bound")]
    [InlineData("--shape 0", "must be a number from 0.1 to 50")]
    [InlineData("--shape 1,5", "must be a number from 0.1 to 50")]
    [InlineData("--shape 2 --model gamma", "is that of a Weibull")]
    public async Task What_cannot_be_fitted_is_refused(string options, string message)
    {
        var run = await CommandRun.OnTextAsync("fit", "time,event / 30,S / 40,S", options);

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }
}
