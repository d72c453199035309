using SelMaint.Contracts.Fitting;

namespace SelMaint.Host.Tests.Fitting;

public class LifeLayoutTests
{
    private static readonly int[] Failures = [410, 620, 790, 880, 1010, 1130, 1240, 1390, 1520, 1680, 1850, 2100];
    private static readonly int[] Survivors = [1500, 1600, 1800, 2000, 2200, 2200, 2300, 2400];

    // The expected shapes and scales in this file are those of SciPy and of R's survival package.
    [Theory]
    [InlineData("hours,running", "no", "yes", "")]
    [InlineData("hours,running", "no", "yes", "--event running")]
    [InlineData("hours,In Service?", "0", "1", "")]
    [InlineData("hours,stillWorking", "N", "Y", "")]
    [InlineData("hours,suspensions", "0", "1", "")]
    [InlineData("hours,CNSR", "0", "1", "")]
    [InlineData("hours,not failed", "0", "1", "")]
    [InlineData("hours,has_failed", "1", "0", "")]
    [InlineData("hours,failed", "T", "F", "")]
    [InlineData("hours,status (0 = failed)", "0", "1", "")]
    [InlineData("hours,suspended", "", "x", "")]
    [InlineData("hours,failed", "x", "", "")]
    [InlineData("hours,mark", "", "x", "--event mark --survived x")]
    [InlineData("hours,removal reason", "Failure", "Scheduled", "")]
    [InlineData("hours,failure mode", "seal", "", "")]
    [InlineData("hours,mode", "seal", "Suspended", "")]
    [InlineData("hours,Failure Mode,Censoring Indicator", "Mode1,Failed", "Censored,Censored", "")]
    [InlineData("hours,remark", "F", "S", "")]
    [InlineData("hours,failed,censored", "1,0", "0,1", "")]
    [InlineData("hours,status,site,temperature", "F,north,60", "S,south,80", "")]
    [InlineData("hours,status,k", "F,3", "S,7", "--ignore k")]
    [InlineData("x,c,n", "0,1", "1,1", "")]
    [InlineData("x,c,n", "0,1", "1,1", "--time x --event c")]
    public async Task Outcomes_are_read_the_right_way_round(
        string header,
        string failed,
        string survived,
        string options
    )
    {
        var rows = Failures.Select(age => $"{age},{failed}").Concat(Survivors.Select(age => $"{age},{survived}"));

        await AssertWeibullAsync(string.Join('\n', rows.Prepend(header)), options, 20, 2.0006, 2110.65);
    }

    [Theory]
    [InlineData("failure time,suspension time", "")]
    [InlineData("Failures,Right censored", "")]
    [InlineData("a,b", "--failures a --suspensions b")]
    public async Task Two_lists_of_ages_are_both_read(string header, string options)
    {
        var rows = Failures.Select((age, row) => $"{age},{(row < Survivors.Length ? Survivors[row] : null)}");

        await AssertWeibullAsync(string.Join('\n', rows.Prepend(header)), options, 20, 2.0006, 2110.65);
    }

    [Theory]
    [InlineData("hours,failures,suspensions", "")]
    [InlineData("hours,failed,censored", "")]
    [InlineData("age,No. of failures,Number withdrawn", "")]
    [InlineData("time,n.event,n.censor", "")]
    [InlineData("x,deaths,survivors", "")]
    [InlineData("hours,a,b", "--failures a --suspensions b")]
    public Task A_life_table_counts_every_unit(string header, string options) =>
        AssertWeibullAsync(
            $"{header} / 500,2,10 / 1000,5,12 / 1500,9,8 / 2000,12,14 / 2500,15,9 / 3000,14,11 / 3500,11,20 / "
                + "4000,9,25 / 4500,6,30 / 5000,3,200",
            options,
            425,
            1.7586,
            10138.9
        );

    [Theory]
    [InlineData("counts")]
    [InlineData("weight")]
    [InlineData("number")]
    [InlineData("No. of units")]
    public Task Counts_go_by_many_names(string name) =>
        AssertWeibullAsync(
            $"hours,status,{name} / {string.Join(" / ", Failures.Select(age => $"{age},F,1"))} / "
                + "700,S,20 / 1500,S,35 / 2200,S,60",
            "",
            127,
            1.8166,
            6444.37
        );

    [Theory]
    [InlineData("Start,End,Frequency", "*", "*", "--lower Start --upper End")]
    [InlineData("Start,Stop,Frequency", "0", "NaN", "")]
    [InlineData("left,right,qty", "0", "-1", "")]
    [InlineData("lower,upper,failures", "-inf", "", "")]
    public Task Open_bounds_go_by_many_signs(string header, string first, string last, string options) =>
        AssertWeibullAsync(
            $"{header} / {first},100,3 / 100,200,9 / 200,300,14 / 300,400,12 / 400,500,8 / 500,{last},24",
            options,
            70,
            1.8591,
            474.857
        );

    [Fact]
    public Task The_last_inspection_is_a_lower_bound() =>
        AssertWeibullAsync(
            "last inspection,hours,status,qty / 0,100,F,3 / 100,200,F,9 / 200,300,F,14 / 300,400,F,12 / "
                + "400,500,F,8 / 500,500,S,24",
            "",
            70,
            1.8591,
            474.857
        );

    [Theory]
    [InlineData("hours,status,Anzahl / 10,F,3 / 20,F,1 / 30,S,9", "--count \"Anzahl\"")]
    [InlineData("serial,hours,status,weight / a,10,F,3 / b,20,F,1 / c,30,S,9", "--count \"weight\"")]
    [InlineData("hours,status,group size / 10,F,3 / 20,F,1 / 30,S,9", "--count \"group size\"")]
    [InlineData("hours,status,part count / 10,F,3 / 20,F,1 / 30,S,9", "--count \"part count\"")]
    [InlineData("id,hours,status,k / 1,100,F,3 / 2,200,F,1 / 3,300,S,9", "--count \"k\"")]
    [InlineData("hours,failed,n / 10,1,100 / 20,1,99 / 30,0,98 / 40,1,97", "--count \"n\"")]
    [InlineData("n,hours / 1,10 / 2,25 / 3,30 / 4,45", "--count \"n\"")]
    [InlineData("serial,hours,failures / a,100,2 / b,200,0 / c,300,1", "\"failures\" may hold")]
    [InlineData("hours,failure mode / 10,seal / 20,Replaced / 30,", "--event \"failure mode\"")]
    [InlineData("hours,failures,suspensions / 10,2,7 / 20,5,ca. 9 / 30,3,4", "\"suspensions\" may hold")]
    [InlineData("failure time,suspension time / 10,70 / 20,9O / 30,45 / 40,", "\"suspension time\" may hold")]
    [InlineData("hours,status,counts / 10,F,3 / 20,F,one / 30,S,9", "--count \"counts\"")]
    [InlineData("hours,Zustand / 10,defekt / 20,defekt / 30,heil", "--event \"Zustand\" with either --failed")]
    [InlineData("hours,z / 10,0 / 20,1 / 30,0", "--event \"z\" with either --failed")]
    [InlineData("hours,note / 10,leak / 20,crack / 30,was still running / 40,worn", "--event \"note\"")]
    [InlineData("hours,failure mode / 10,seal / 20,removed for upgrade / 30,", "--event \"failure mode\"")]
    [InlineData("hours,removal date / 10,2025-01-01 / 20, / 30,2025-02-01", "--event \"removal date\"")]
    [InlineData("hours,event,censored / 10,1,0 / 20,1,1 / 30,1,0", "disagree")]
    [InlineData("hours,status,checked / 10,F,7.5 / 20,F,12 / 30,S,30", "--lower \"checked\"")]
    [InlineData("start,hours,status / 5,10,F / 12,20,F / 3,30,S", "--entry \"start\"")]
    [InlineData("T,Y,event / 5.5,10.5,1 / 12,20,1 / 3,30,0", "--time \"Y\" --entry \"T\"")]
    [InlineData("hours,failures,survivors / 10,2,98 / 20,5,93 / 30,3,90", "\"survivors\" may hold")]
    [InlineData("hours,at risk,failures / 10,100,2 / 20,90,5 / 30,70,3", "\"at risk\" may hold")]
    [InlineData("id,failure time,censoring time / a,10,50 / b,20,50 / c,30,40", "\"censoring time\" may hold")]
    [InlineData("No.,failures,suspensions / 1,410,900 / 2,620,500 / 3,700,", "name it with --time")]
    [InlineData("failure time,status / 20210728,F / 20211110,F / 20220203,S", "holds dates")]
    [InlineData("hours,status / 10,F / NA,F / 30,S", "--skip-missing")]
    public async Task A_column_that_could_change_the_fit_stops_it(string table, string message)
    {
        var run = await CommandRun.OnTextAsync("fit", table);

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("hours,running / 10,no / 20,no / 30,yes", "", "2 failures (\"no\") and 1 survivor (\"yes\")")]
    [InlineData("hours,at risk,failures,censored / 10,9,2,1 / 20,6,3,3", "", "9 components: 5 failures and 4")]
    [InlineData("No.,hours,cycles,mode / 1,10,31,A / 2,20,70,B / 3,30,95,A", "", "3 failures and 0 survivors")]
    [InlineData("hours,status / 10,F / NA,F / 30,S", "--skip-missing", "for want of an age: row 3.")]
    [InlineData("hours,m / 10,seal / 20,bearing / 30,", "--event m --failed seal,bearings", "No row has \"bearings\"")]
    [InlineData("unit,time,event / a,10,F / a,30,F / a,40,end", "", "1 unit with 2 failures and 2 actions")]
    public async Task It_says_what_it_counted(string table, string options, string message)
    {
        var run = await CommandRun.OnTextAsync("fit", table, $"{options} --model exponential");

        Assert.True(run.Code == 0, run.Error);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("hours,z", "1", "0", "--event \"z\"")]
    [InlineData("hours,failed", "F", "T", "but is \"T\"")]
    public async Task An_outcome_that_shows_only_late_in_a_long_table_stops_the_fit(
        string header,
        string early,
        string late,
        string message
    )
    {
        var rows = Enumerable.Range(1, 11_000).Select(age => $"{age},{(age < 10_900 ? early : late)}");

        var run = await CommandRun.OnTextAsync("fit", string.Join('\n', rows.Prepend(header)));

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    private static async Task AssertWeibullAsync(string table, string options, int lives, double shape, double scale)
    {
        var run = await CommandRun.OnTextAsync("fit", table, $"{options} --model weibull --json");
        var result = run.Result<FitResult>();
        Assert.Equal(lives, result.Data.Lives);
        Assert.Equal(shape, result.Fits[0].Parameters["shape"].Value, 1e-4);
        Assert.Equal(1, result.Fits[0].Parameters["scale"].Value / scale, 1e-5);
    }
}
