using SelMaint.Contracts.Fitting;

namespace SelMaint.Host.Tests.Fitting;

public class CovariateLayoutTests
{
    // Each table has 1 failure in 100 of usage under load 0, and 2 in 50 under load 1: four times the rate.
    [Theory]
    [InlineData("id,start,stop,event,load / a,0,60,0,0 / a,60,80,1,1 / b,0,40,1,0 / c,0,10,0,1 / c,10,30,1,1", "")]
    [InlineData("id,a,b,event,load / a,0,60,0,0 / a,60,80,1,1 / b,0,40,1,0 / c,0,30,1,1", "--time b --entry a")]
    [InlineData(
        "id,start,stop,event,load / a,0,60,0,0 / a,500,520,1,1 / b,0,40,1,0 / c,0,30,1,1",
        "--time stop --entry start"
    )]
    [InlineData("serial,hours,event,load / a,60,0,0 / b,20,1,1 / c,40,1,0 / d,30,1,1", "")]
    [InlineData("hours,event,load / 60,0,0 / 20,1,1 / 40,1,0 / 30,1,1", "")]
    [InlineData("unit,hours,event,action,load / a,40,1,replace,0 / a,100,0,,0 / b,20,1,replace,1 / b,50,1,,1", "")]
    public async Task A_value_explains_the_usage_that_it_held_over(string table, string options)
    {
        var fit = (await FitAsync(table, $"{options} --sensors load")).Fits[0];

        Assert.Equal(Math.Log(4), fit.Covariates![0].Coefficient, 1e-5);
        Assert.Equal(Math.Log(1.0 / 100) + (2 * Math.Log(2.0 / 50)) - 3, fit.LogLikelihood, 1e-8);
    }

    // Each table has 2 failures in 200 of watched usage.
    [Theory]
    [InlineData("unit,entry,hours,event / a,0,30,failure / a,0,100,end / a,400,450,failure / a,400,500,end", "")]
    [InlineData(
        "unit,entry,hours,event / a,0,30,failure / a,0,100,end / a,400,450,failure / a,400,500,end",
        "--data histories"
    )]
    [InlineData("id,start,stop,event / a,0,50,0 / a,50,120,1 / b,0,50,0 / b,50,80,1", "")]
    [InlineData(
        "unit,hours,failed / a,20,0 / a,40,0 / a,60,0 / a,80,0 / a,90,0 / a,120,1 / "
            + "b,10,0 / b,20,0 / b,30,0 / b,40,0 / b,50,0 / b,80,1",
        ""
    )]
    public async Task Watched_usage_counts_once_and_no_other(string table, string options)
    {
        var result = await FitAsync(table, options);

        Assert.Equal(100, result.Fits[0].Parameters["mean"].Value, 1e-3);
    }

    [Theory]
    [InlineData("id,from,hours,event,load / a,5,60,0,0 / b,9,40,1,1", "--sensors load", "--entry \"from\"")]
    [InlineData("id,hours,event,load,qty / a,60,0,0,7 / b,40,1,1,2", "--sensors load", "\"qty\" could say how many")]
    [InlineData("unit,date,event,counts / a,2025-01-01,F,2 / a,2025-02-01,F,7", "", "\"counts\" could say how many")]
    [InlineData("unit,entry,hours,event,action / a,0,30,1,replace / a,400,450,1,", "", "row 3: follows both")]
    public async Task What_a_history_cannot_account_for_is_refused(string table, string options, string message)
    {
        var run = await CommandRun.OnTextAsync("fit", table, options);

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    private static async Task<FitResult> FitAsync(string table, string options) =>
        (await CommandRun.OnTextAsync("fit", table, $"{options} --model exponential --json")).Result<FitResult>();
}
