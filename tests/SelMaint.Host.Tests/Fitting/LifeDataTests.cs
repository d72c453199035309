using SelMaint.Contracts.Fitting;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Fitting;

public class LifeDataTests
{
    // Two failures in 90 units of usage, so the exponential mean is 45.
    [Theory]
    [InlineData("time,event / 10,1 / 20,1 / 60,0", "")]
    [InlineData("Pump log / Hours Run (h);Status / 10,5;F / 19,5;f / 60;S", "")]
    [InlineData("miles\tmode\tevent / 10\tA\tFailure / 20\tB\tfailed / 60\t\tRight-censored", "")]
    [InlineData("age,censored / 10,0 / 20,no / 60,TRUE", "")]
    [InlineData("time,broke / 10,1 / 20,1 / 60,0", "")]
    [InlineData("ttf / 10 / 20 / 60+", "")]
    [InlineData("40 / 50", "")]
    [InlineData("time,event,qty,entry / 15,1,2, / 130,0,2,100 / 7,1,0,", "")]
    [InlineData("lower,upper / 10,10 / 20,20 / 30, / 30,inf", "")]
    [InlineData("lower,upper,event / 10,10,exact / 20,20,exact / 60,60,right", "--time lower")]
    [InlineData("a,b,c,d / 25,1,10,2 / 60,0,0,1", "--time a --event b --entry c --count d")]
    [InlineData("time,mode / 10,seal / 20,Seal / 25,shaft / 35,", "--event mode --failed seal")]
    [InlineData("time,status / 10,2 / 20,2.0 / 60,1", "--failed 2")]
    [InlineData("time,spare / 40,1 / 50,0", "--event none")]
    [InlineData("serial,time / P1,40 / P2,50 / P30,999", "--units 1-2")]
    [InlineData("1 20 7 / 1 40 7 / 2 50 8 / 3 9 9", "--columns unit,cycle,s1..s1 --units 1,2 --run-to-failure")]
    [InlineData("unit,time,event,action / a,10,failed,Replace / a,30,failed,replace / a,90,end,", "")]
    [InlineData("unit,time,event,action / a,10,1,swap / a,30,1,swap / a,90,0,", "--renews swap")]
    [InlineData("unit,date,event / a,2025-01-01,F / a,2025-01-11,F / a,2025-01-31,F / b,2024-12-02,F", "")]
    [InlineData(
        "unit,day,event / a,31.1.25,0 / a,1.1.25,1 / a,1.1.25,1 / a,2.12.24,1 / a,2.11.24,1",
        "--time day --date-order dmy"
    )]
    [InlineData(
        "unit,date,event / a,1 Jan 2025,installed / a,11 Jan 2025,leak / a,31 Jan 2025,PM / a,1 Apr 2025,leak",
        "--failed leak"
    )]
    [InlineData("when / 2025-01-01 06:00 / 2025-01-11 18:00 / 2025-04-01 06:00", "--unit none --event none")]
    [InlineData("unit,date,event,note / a,45000,F,x / a,45010,F,y / a,45090,F,z", "--date-order excel")]
    [InlineData("unit,date,event / a,20250101,F / a,20250111,F / a,20250401,F", "")]
    public async Task A_table_reads_as_engineers_keep_it(string table, string options) =>
        Assert.Equal(45, await MeanAsync(table, options), 1e-4);

    [Theory]
    [InlineData("time,event / 5,maybe", "", "row 2, column \"event\": must be 1 or 0")]
    [InlineData("time,event / 5,1 / 6,", "", "row 3, column \"event\": is empty")]
    [InlineData("time,event / 5,-1 / 6,1", "", "but is \"-1\"")]
    [InlineData("time,c / 5,1 / 6,0", "--event c", "--failed 1 or --failed 0")]
    [InlineData("time,cens / 5,1 / 6,0", "", "--failed 1 or --failed 0")]
    [InlineData("time,spare / 5,1 / 6,0", "", "looks as if it tells failures from survivals")]
    [InlineData("time,count / 5,1.5", "", "must be a whole number")]
    [InlineData("time,entry / 5,6", "", "must be at most the row's age")]
    [InlineData("lower,upper / 5,4", "", "lower age is above")]
    [InlineData("time,event / 5,interval", "", "needs two ages")]
    [InlineData("time / 1e200", "", "use another unit")]
    [InlineData("a,b / 1,2", "", "name it with --time")]
    [InlineData("time,event", "", "holds no data")]
    [InlineData("time / 5", "--event state", "has no column \"state\"")]
    [InlineData("time / 5", "--model webull", "did you mean \"weibull\"")]
    [InlineData("time / 5", "--at soon", "--at: must be numbers")]
    [InlineData("time / 5", "--plot fit.png", "must end in .svg")]
    [InlineData("time / 5", "--components a", "does not apply to lives")]
    [InlineData("unit,time / a,5", "--units b", "matches none")]
    [InlineData("unit,time,heat / a,5,1", "--sensors heat", "--run-to-failure")]
    [InlineData("unit,time,event / a,5,1 / a,9,2", "--data histories", "row 3")]
    [InlineData("date,event / 2025-01-01,F", "", "holds dates, not ages, and no column names the unit")]
    [InlineData("unit,date / a,2025-01-01", "", "holds dates, not ages, and no column says what happened")]
    [InlineData("unit,date,event / a,2025-01-01,F / b,2025-02-01,F", "", "none has a known age")]
    [InlineData("unit,from,to,event / a,2025-01-01,2025-02-01,F", "--time to", "\"from\" may say when a life began")]
    [InlineData("unit,date,event / a,2025-01-01,0 / a,2025-02-01,1", "", "row 2: is no failure")]
    [InlineData("unit,date,event / a,2025-01-01,service", "", "all other rows are preventive replacements")]
    [InlineData("unit,time,event,action / a,2025-01-01,F,repair", "", "can hold only replacements")]
    [InlineData("unit,time,event,part / a,2025-01-01,F,x / a,2025-02-01,F,y", "", "must be of one component")]
    [InlineData("unit,time,event,heat / a,2025-01-01,F,1", "--sensors heat", "is a date, but must be an age")]
    [InlineData("unit,time,event,heat / a,1,,3 / a,2,,-9999 / a,3,F,4", "--sensors heat", "has -9999 in 1 of")]
    [InlineData("unit,time,event,heat / a,1,,65535 / a,2,,65535 / a,3,F,4", "--sensors all", "--range heat=MIN..MAX")]
    [InlineData("unit,time,event,heat / a,3,F,4", "--sensors heat --range haet=0..9", "did you mean \"heat\"")]
    [InlineData("unit,time,event,heat / a,3,F,4", "--sensors heat --range heat=9..0", "the lower end first")]
    [InlineData("time / 5", "--range heat=0..9", "does not apply to lives")]
    [InlineData("unit,date,event / a,45000,F / a,45010,replaced", "", "give --date-order excel")]
    [InlineData("time,entry / 5,2025-01-01", "", "column \"entry\": is a date, but must be an age")]
    public async Task What_is_wrong_or_unclear_is_refused_with_the_remedy(string table, string options, string message)
    {
        var run = await CommandRun.OnTextAsync("fit", table, options);
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task Repair_histories_read_alike_in_every_coding()
    {
        const string Words =
            "unit,time,event / a,50,F / a,70,P / a,95,F / a,110,F / a,120,S / b,60,F / b,65,P / b,100,F / "
            + "b,104,S / c,45,F / c,80,F";
        var words = await FitAsync(
            Words.Replace(",P", ",pm1").Replace("event", "event,action").Replace(",pm1", ",,pm1"),
            "--model weibull"
        );
        var signed = await FitAsync(
            Words
                .Replace("unit,time,event", "System,Time,Type")
                .Replace(",F", ",-1")
                .Replace(",P", ",1")
                .Replace(",S", ",0"),
            "--model weibull"
        );
        Assert.Equal(["pm1", "repair"], words.Fits[0].Actions!.Select(action => action.Id));
        Assert.Equal(7, words.Data.Failures);
        Assert.Equal(words.Fits.Select(fit => fit.LogLikelihood), signed.Fits.Select(fit => fit.LogLikelihood));
    }

    [Fact]
    public async Task Repeated_units_that_may_be_histories_are_pointed_out() =>
        Assert.Contains((await FitAsync("unit,time / a,40 / a,50", "--model exponential")).Warnings, warning =>
            warning.Contains("--data histories")
        );

    [Fact]
    public async Task Facts_count_as_the_fleet_counts_them()
    {
        string[] facts =
        [
            "a,2026-01-01T00:00:00Z,failure,10,seal,,",
            "a,2026-01-01T00:00:00Z,failure,10,seal,,",
            "a,2026-01-02T00:00:00Z,maintenance,15,seal,replace,",
            "a,2026-01-03T00:00:00Z,meter,3,,,",
            "a,2026-01-04T00:00:00Z,failure,20,seal,,",
            "a,2026-01-04T00:00:00Z,failure,20,seal,,true",
            "a,2026-01-05T00:00:00Z,failure,35,seal,,",
            "a,2026-01-06T00:00:00Z,failure,40,motor,,",
            "b,2026-01-01T00:00:00Z,meter,60,,,",
        ];
        var table = string.Join(" / ", facts.Reverse().Prepend("asset,time,kind,meter,component,action,retract"));
        Assert.Equal(45, await MeanAsync(table, "--components seal"), 1e-4);
        Assert.Contains("choose the components of one type", (await CommandRun.OnTextAsync("fit", table)).Error);
    }

    [Fact]
    public async Task Sensor_histories_fit_alike_as_a_table_and_as_wide_facts()
    {
        var rows = File.ReadLines(Repository.PathOf("examples/lifetimes/sensors.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        var table = rows.Select(row => $"{row[0]},{row[1]},{row[2]}").Prepend("unit,hours,vibration");
        var facts = rows.Select(
                (row, index) =>
                    $"{row[0]},{DateTimeOffset.UnixEpoch.AddYears(40).AddHours(index):O},{row[1]},fan,{row[2]}"
            )
            .Prepend("asset,time,meter,component,vibration");
        var fromTable = (
            await FitAsync(string.Join('\n', table), "--model weibull --run-to-failure --sensors vibration")
        ).Fits[0];
        var fromFacts = (await FitAsync(string.Join('\n', facts), "--model weibull --run-to-failure")).Fits[0];
        Assert.Equal(fromTable.LogLikelihood, fromFacts.LogLikelihood, 1e-9);
        Assert.Equal(fromTable.Covariates, fromFacts.Covariates);

        var ofAssets = string.Join('\n', facts).Replace(",fan", "").Replace(",component", "");
        var fromAssets = (await FitAsync(ofAssets, "--model weibull --run-to-failure --components fan")).Fits[0];
        Assert.Equal(fromTable.Covariates, fromAssets.Covariates);
    }

    [Fact]
    public async Task A_log_of_dates_says_what_was_made_of_it()
    {
        const string Log = "unit,date,event / A,2025-01-10,failure / A,2025-06-10,failure / B,2025-03-01,failure";
        var result = await FitAsync(Log, "--time date --model exponential");

        Assert.Equal(151 + 101, ((ExponentialLifetime)result.Fits[0].Lifetime).Mean, 1e-3);
        Assert.Contains("no known start", result.Warnings[0]);
        Assert.Contains("2025-06-10", result.Warnings[0]);
    }

    [Fact]
    public async Task A_sample_outside_its_range_is_as_good_as_none_and_is_counted()
    {
        const string Options = "--model weibull --run-to-failure --sensors vibration";
        var without = await FitAsync(SensorsWith(""), Options);
        var ranged = await FitAsync(SensorsWith("-9999"), $"{Options} --range vibration=-5..");

        Assert.Equal(without.Fits[0].Covariates, ranged.Fits[0].Covariates);
        Assert.Equal(without.Fits[0].LogLikelihood, ranged.Fits[0].LogLikelihood);
        Assert.StartsWith("Left out 2 of the", Assert.Single(ranged.Warnings.Except(without.Warnings)));
    }

    [Fact]
    public async Task A_sample_far_from_all_others_is_named()
    {
        const string Options = "--model weibull --run-to-failure --sensors vibration";

        Assert.Contains("has 4321 in 2 of", (await CommandRun.OnTextAsync("fit", SensorsWith("4321"), Options)).Error);
        Assert.DoesNotContain("far from", (await CommandRun.OnTextAsync("fit", SensorsWith("20"), Options)).Error);
    }

    // The seal fails at 10 and at 30, and is last seen at 90.
    [Theory]
    [InlineData("a,2026-01-05T00:00Z,meter,900", 45)]
    [InlineData("a,2026-01-05T00:00Z,meter,900 / a,2026-01-05T00:00Z,meter,900,,,true", 450)]
    [InlineData("a,2026-01-08T00:00Z,retired,100 / a,2026-01-09T00:00Z,failure,500,seal", 50)]
    [InlineData("a,2026-01-04T00:00Z,failure,30,seal,,true", 45)]
    public async Task Facts_may_be_mistyped_confirmed_or_past_retirement(string more, double mean)
    {
        const string Facts =
            "asset,time,kind,meter,component,action,confirm / a,2026-01-01T00:00Z,failure,10,seal / "
            + "a,2026-01-01T00:00Z,maintenance,,seal,replace / a,2026-01-04T00:00Z,failure,30,seal / "
            + "a,2026-01-04T00:00Z,maintenance,,seal,replace / a,2026-01-06T00:00Z,meter,60 / "
            + "a,2026-01-07T00:00Z,meter,90";
        Assert.Equal(mean, await MeanAsync($"{Facts} / {more}", ""), 1e-3);
    }

    [Fact]
    public async Task A_used_part_enters_at_its_age()
    {
        const string Fitted = "a,2026-01-02T00:00Z,maintenance,,seal,replace,25,7";
        const string Facts =
            "asset,time,kind,meter,component,action,state.age,state.used.life / a,2026-01-01T00:00Z,failure,10,seal / "
            + $"{Fitted} / {Fitted} / a,2026-01-03T00:00Z,failure,25,seal / b,2026-01-01T00:00Z,failure,30,seal";
        var fromFacts = await FitAsync(Facts, "--model weibull");
        var fromLives = await FitAsync("time,entry / 10,0 / 40,25 / 30,0", "--model weibull");

        Assert.Equal(fromLives.Fits[0].LogLikelihood, fromFacts.Fits[0].LogLikelihood, 1e-6);
        Assert.DoesNotContain(fromFacts.Warnings, warning => warning.Contains("contradicts"));
    }

    private static string SensorsWith(string sample) =>
        string.Join(
            '\n',
            File.ReadLines(Repository.PathOf("examples/lifetimes/sensors.csv"))
                .Select(line => line.Split(','))
                .Select((row, index) => $"{row[0]},{row[1]},{(index is 5 or 40 ? sample : row[2])}")
                .Skip(1)
                .Prepend("unit,hours,vibration")
        );

    private static async Task<double> MeanAsync(string table, string options) =>
        ((ExponentialLifetime)(await FitAsync(table, $"{options} --model exponential")).Fits[0].Lifetime).Mean;

    private static async Task<FitResult> FitAsync(string table, string options) =>
        (await CommandRun.OnTextAsync("fit", table, $"{options} --json")).Result<FitResult>();
}
