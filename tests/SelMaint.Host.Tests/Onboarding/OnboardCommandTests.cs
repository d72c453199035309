using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Host.Tests.Onboarding;

public sealed class OnboardCommandTests : IDisposable
{
    internal const string Orders =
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

    [Theory]
    [InlineData("Dichtüng.")]
    [InlineData("\"Dich\ntüng\"")]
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

    [Fact]
    public async Task The_design_marks_what_was_guessed_and_the_report_plots_each_fit_with_names_as_text()
    {
        folder.Save("orders.csv", Orders.Replace("seal", "<i>seal"));

        await folder.OnboardAsync("--failure=type=CM");

        Assert.Equal(
            [
                "break",
                "components",
                "minReliability",
                "mission",
                "structure",
                "types.<i>seal.actions",
                "types.<i>seal.lifetime",
            ],
            folder.Design().Assumed!.Keys
        );
        var report = File.ReadAllText(folder.Drafted("report.html"));
        Assert.Contains("<img alt=\"&lt;i&gt;seal, by age in days", report);
        Assert.Contains("These plans, simulated", report);
        Assert.DoesNotContain("<i>", report);
    }

    [Theory]
    [InlineData("cost", "\"$1,200.50\"", "$", "1:30", 1.5)]
    [InlineData("cost", "\"1.200,50 €\"", "EUR", "2", 2)]
    [InlineData("Cost (CHF)", "1200.5", "CHF", "01:15:00", 1.25)]
    [InlineData("cost", "USD 1200.50", "USD", "0.5", 0.5)]
    public async Task Amounts_are_read_as_people_write_them_and_credits_are_no_price(
        string header,
        string cost,
        string currency,
        string duration,
        double hours
    )
    {
        folder.Save(
            "orders.csv",
            $"asset,date,part,{header},duration / A,2025-01-01,x,{cost},{duration}",
            "A,2025-02-01,x,(30), / A,2025-03-01,x,-40,0"
        );

        await folder.OnboardAsync();

        var action = Assert.Single(folder.Design().Types["x"].Actions);
        Assert.Equal((1200.5, hours, currency), (action.Cost, action.Duration, folder.Design().Currency));
    }

    [Theory]
    [InlineData(Orders, "--map=cost=none", "Give --failure Column=value,value, or --failure none. \"type\" has \"CM\"")]
    [InlineData(Orders, "--failure=type=EM", "matches no row; \"type\" has \"CM\", \"PM\"")]
    [InlineData(Orders, "--failure=kind=CM", "no file of orders has a column \"kind\"")]
    [InlineData(Orders, "--map=meter=km", "no file has a column \"km\"")]
    [InlineData(Orders, "--map=metre=km", "unknown field \"metre\"")]
    [InlineData(Orders, "--until=soon", "--until")]
    [InlineData("asset,start date,end date,part / A,1,2,x", "--failure=none", "\"end date\"; give --map time=COLUMN")]
    [InlineData("asset,date,code / A,2025-01-01,x", "--failure=none", "give --map component=COLUMN")]
    [InlineData("asset,date,part / A,01/02/2025,x", "--failure=none", "--date-order")]
    [InlineData("asset,due date,done,part / A,2025-01-01,2025-02-01,x", "--failure=none", "give --map time=COLUMN")]
    [InlineData("asset,date,part,cost / A,2025-01-01,x,€5 / A,2025-01-02,x,£5", "--failure=none", "one currency")]
    [InlineData("asset,date,part,cost / A,2025-01-01,x,12k", "--failure=none", "row 2, column \"cost\"")]
    [InlineData(Orders, "--component=Belt", "no order has any word of \"Belt\"")]
    [InlineData("asset,date,part / A,2025-01-01,", "--failure=none", "1 without a component")]
    [InlineData(Orders, "--sensors=all", "no file holds sensor readings")]
    [InlineData(Orders, "--ignore=notes", "no file, sheet or column \"notes\"")]
    [InlineData(Orders, "--failures=type=CM", "is not an option")]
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
