using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Host.Tests.Onboarding;

public sealed class OnboardCommandTests : IDisposable
{
    private const string Orders =
        "asset,date,component,type / A,2025-01-01,seal,CM / A,2025-01-11,seal,CM / A,2025-01-31,seal,PM / "
        + "B,2025-01-21,seal,PM / B,2025-02-10,seal,CM";

    private readonly ExportFolder folder = new();

    private double MeanLife => Assert.IsType<ExponentialLifetime>(folder.Design().Types["seal"].Lifetime).Mean;

    public void Dispose() => folder.Dispose();

    // Under a constant hazard the mean life is all the time observed over the failures.
    [Theory]
    [InlineData("", (10 + 20 + 10 + 20) / 2.0)]
    [InlineData("--until=2025-02-20", (10 + 20 + 20 + 20 + 10) / 2.0)]
    [InlineData("--until=2025-02-01", 10 + 20 + 1 + 11)]
    public async Task A_life_runs_from_one_renewal_to_the_next_or_to_the_end(string flag, double meanLife)
    {
        folder.Save("orders.csv", Orders);

        var run = await folder.OnboardAsync([
            "--failure=type=CM",
            .. flag.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Equal(meanLife, MeanLife, 1e-3);
        Assert.Contains("Too few failures", run.Output);
        Assert.Contains("whose age is unknown and not fitted: 1.", run.Output);
    }

    [Fact]
    public async Task Too_few_failures_take_the_stated_shape()
    {
        folder.Save("orders.csv", Orders);

        await folder.OnboardAsync("--failure=type=CM", "--shape=2");

        // The scale's square is the sum of the lives' squares over the failures.
        var scale = Math.Sqrt((100 + 400 + 100 + 400) / 2.0);
        Assert.Equal(4, folder.Design().Types["seal"].Lifetime.CumulativeHazard(2 * scale), 1e-4);
    }

    [Fact]
    public async Task Every_row_is_counted_and_a_repair_begins_no_life()
    {
        folder.Save(
            "orders.csv",
            Orders,
            "a,2025-01-11,SEAL,PM / A,2025-01-20,seal,look / ,2025-01-02,seal,PM / A,,seal,PM / A,2025-01-02,,PM",
            "A,2999-01-01,seal,PM / C,2025-01-05,seal,mend / A,2025-02-05,seal,mend"
        );

        var run = await folder.OnboardAsync("--failure=type=CM,mend", "--repair=type=mend", "--skip=type=look");

        Assert.Contains(
            "8 used, 1 skipped as asked, 1 without an asset, 1 without a date, 1 without a component, "
                + "1 dated in the future",
            run.Output
        );
        Assert.Contains("and count once: 1.", run.Output);
        Assert.Equal(60 / 3.0, MeanLife, 1e-3);
    }

    [Fact]
    public async Task The_next_export_needs_no_flags_only_adds_facts_and_keeps_an_edited_design()
    {
        folder.Save("orders.csv", Orders);
        await folder.OnboardAsync("--failure", "type=CM");
        var before = File.ReadAllLines(folder.Drafted("facts.csv"));
        var edited = File.ReadAllText(folder.Drafted("designs/fleet.json")).Replace("minCost", "minTime");
        File.WriteAllText(folder.Drafted("designs/fleet.json"), edited);
        folder.Save("later.csv", "asset,date,component,type / b,2025-03-01,Seal,CM / B,2025-02-10,seal,CM");

        var run = await folder.OnboardAsync();

        Assert.Equal(
            [.. before, "B,2025-03-01T00:00:00Z,failure,,seal,", "B,2025-03-01T00:00:00Z,maintenance,,seal,replace"],
            File.ReadAllLines(folder.Drafted("facts.csv"))
        );
        Assert.Equal(edited, File.ReadAllText(folder.Drafted("designs/fleet.json")));
        Assert.Contains("has been edited", run.Error);
    }

    [Fact]
    public async Task An_export_that_would_drop_the_earlier_history_is_refused()
    {
        folder.Save("orders.csv", Orders);
        await folder.OnboardAsync("--failure=type=CM");
        folder.Save("orders.csv", "asset,date,component,type / B,2025-03-01,seal,CM");

        Assert.Contains("name the earlier files too", (await folder.TryAsync()).Error);
    }

    [Theory]
    [InlineData("Dichtüng.")]
    [InlineData("Ｄichtüng")]
    [InlineData("Dichtu\u0308ng")]
    public async Task A_name_typed_another_way_is_the_same_under_its_commonest_spelling(string other)
    {
        folder.Save(
            "orders.csv",
            $"asset,date,part / A,2025-01-01,{other}",
            "A,2025-02-01,Dichtüng / B,2025-02-01,Dichtüng"
        );

        await folder.OnboardAsync();

        Assert.Equal(["Dichtüng"], folder.Design().Types.Keys);
    }

    [Fact]
    public async Task Names_stay_text_and_stay_in_the_folder()
    {
        folder.Save("orders.csv", "asset,date,component,design / =1+1,2025-01-01,@seal,../../x");

        var run = await folder.OnboardAsync();

        Assert.Contains(
            "_=1+1,2025-01-01T00:00:00Z,maintenance,,_@seal,replace",
            File.ReadLines(folder.Drafted("facts.csv"))
        );
        Assert.Equal(["_@seal"], folder.Design("x").Types.Keys);
        Assert.Contains("No failure has a known age", run.Output);
    }

    [Theory]
    [InlineData(Orders, "--map=cost=none", "Give --failure Column=value,value, or --failure none. \"type\" has \"CM\"")]
    [InlineData(Orders, "--failure=type=EM", "matches no row; \"type\" has \"CM\", \"PM\"")]
    [InlineData(Orders, "--failure=kind=CM", "no file of orders has a column \"kind\"")]
    [InlineData(Orders, "--map=meter=km", "no file has a column \"km\"")]
    [InlineData(Orders, "--map=metre=km", "unknown field \"metre\"")]
    [InlineData(Orders, "--until=soon", "--until")]
    [InlineData("asset,start date,end date,part / A,1,2,x", "--failure=none", "\"end date\"; give --map time=COLUMN")]
    [InlineData("asset,date,text / A,2025-01-01,x", "--failure=none", "give --map component=COLUMN")]
    [InlineData("asset,date,part / A,01/02/2025,x", "--failure=none", "--date-order")]
    [InlineData("asset,model / A,x / a,y", "--failure=none", "row 3, column \"model\"")]
    public async Task What_is_unclear_is_named_with_its_flag(string file, string flag, string message)
    {
        // The file's name alone must not make every order a failure.
        folder.Save("work and failures.csv", file);

        var run = await folder.TryAsync(flag);

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
        Assert.False(Directory.Exists(folder.Drafted("")));
    }
}
