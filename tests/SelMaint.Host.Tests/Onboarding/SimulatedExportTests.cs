using System.Text;
using SelMaint.Onboarding;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Host.Tests.Onboarding;

/// <summary>One simulated fleet, exported in unlike layouts. Each must give back the lifetime that made it.</summary>
public sealed class SimulatedExportTests : IDisposable
{
    private const double Shape = 2.5;
    private const double ScaleInDays = 200;
    private const int Days = 1_500;
    private const int Assets = 80;

    private static readonly DateTime Start = new(2020, 1, 1);
    private static readonly List<Renewal> Renewals = [.. Simulate()];

    private readonly ExportFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Orders_with_a_type_under_a_title_with_semicolons_and_days_first()
    {
        folder.Save(
            "export.csv",
            [
                "Work orders / ",
                "No.;Equipment;Part;Type;Completion date;Cost (EUR);Downtime (min)",
                .. Renewals.Select(
                    (each, row) =>
                        $"{row};{(row % 9 == 1 ? "pump" : "Pump ")}{each.Asset};Seal;{(each.Failed ? "CM" : "PM")};"
                        + $"{each.Time:dd.MM.yyyy};{(row % 3 == 0 ? "0" : each.Failed ? "900,5" : "300,5")};90"
                ),
            ]
        );

        var run = await folder.OnboardAsync("--failure", "type=cm");

        AssertRecovered(ScaleInDays, "fleet", "Seal");
        Assert.Contains($"Assets: {Assets}.", run.Output);
        Assert.Equal(
            [(300.5, 1.5), (900.5, 1.5)],
            folder.Design().Types["Seal"].Actions.Select(each => (each.Cost, each.Duration))
        );
    }

    [Fact]
    public async Task Failures_in_a_file_of_their_own_whose_orders_come_later_or_never()
    {
        var ordered = Renewals.Where((each, row) => !each.Failed || row % 10 != 0).ToList();
        var failures = Renewals.FindAll(each => each.Failed);
        folder.Save(
            "a.csv",
            ["datetime,machineID,failure", .. failures.Select(each => $"{each.Time:s},{each.Asset},seal")]
        );
        folder.Save(
            "b.csv",
            [
                "datetime,machineID,comp",
                .. ordered.Select(each => $"{each.Time.AddHours(each.Failed ? 30 : 0):s},{each.Asset},seal"),
            ]
        );

        var run = await folder.OnboardAsync();

        AssertRecovered(ScaleInDays, "fleet", "seal");
        Assert.Contains($"taken as renewed at once: {Renewals.Count - ordered.Count}.", run.Output);
        Assert.Equal(
            Renewals.Count,
            File.ReadLines(folder.Drafted("facts.csv")).Count(line => line.EndsWith(",replace"))
        );
    }

    [Fact]
    public async Task Quarterly_readings_with_a_typo_in_a_file_of_their_own()
    {
        const double KmPerDay = 300;
        folder.Save(
            "jobs.csv",
            [
                "Vehicle,Date,Component,Planned",
                .. Renewals.Select(each =>
                    $"T{each.Asset},{each.Time:MM/dd/yyyy},clutch,{(each.Failed ? "no" : "yes")}"
                ),
            ]
        );
        folder.Save(
            "meters.tsv",
            [
                "Vehicle\tDate\tOdometer (km)",
                .. from asset in Enumerable.Range(0, Assets)
                from day in Enumerable.Range(0, 16).Select(quarter => quarter * 100)
                let typo = (asset, day) == (3, 500) ? 10 : 1
                select $"T{asset}\t{Start.AddDays(day):yyyy-MM-dd}\t{typo * (50_000 + (day * KmPerDay))}",
            ]
        );

        var run = await folder.OnboardAsync("--failure", "Planned=no");

        AssertRecovered(ScaleInDays * KmPerDay, "fleet", "clutch");
        Assert.Equal("km", folder.Design().Usage!.Unit);
        Assert.Contains("are set aside: 1.", run.Output);
    }

    [Fact]
    public async Task Unusual_headers_a_meter_on_each_order_and_two_designs_in_a_list_of_assets()
    {
        folder.Save(
            "list.csv",
            [
                "Anlage,Model,Purchase date",
                .. Enumerable.Range(0, Assets).Select(asset => $"{asset},{(asset % 2 == 0 ? "A/1" : "B")},2019-01-01"),
            ]
        );
        folder.Save(
            "log.csv",
            [
                "Anlage,Tag,Teil,Grund,Stand",
                .. Renewals.Select(each =>
                    $"{each.Asset},{each.Time:s},Lager,"
                    + $"{(each.Failed ? "Ausfall" : "Plan")},{Math.Round(each.Day * (each.Asset % 2 == 0 ? 4 : 20))}"
                ),
            ]
        );

        await folder.OnboardAsync(
            "--map=asset=Anlage",
            "--map=time=Tag",
            "--map=component=Teil",
            "--map=meter=Stand",
            "--failure=Grund=Ausfall"
        );

        AssertRecovered(ScaleInDays * 4, "A-1", "Lager");
        AssertRecovered(ScaleInDays * 20, "B", "Lager");
    }

    // The heat triples the hazard on the days on which it is high, and the noise tells nothing.
    [Fact]
    public async Task Of_an_asset_s_sensors_only_the_one_that_tells_of_failures_is_weighed()
    {
        var random = new Random(2);
        List<string> orders = ["asset,date,part,type"];
        List<string> samples = ["asset,time,heat (C),noise", $"0,{Start.AddDays(400):s},-9999,0"];
        foreach (
            var (asset, day) in Enumerable.Range(0, 20).SelectMany(_ => Enumerable.Range(0, 400), (a, d) => (a, d))
        )
        {
            var heat = random.Next(2);
            var toFailure = -Math.Log(1 - random.NextDouble()) * (heat == 1 ? 10 : 30);
            samples.Add($"{asset},{Start.AddDays(day):s},{heat},{random.Next(100)}");
            samples.Add($"{asset},{Start.AddDays(day + 0.5):s},{heat},{random.Next(100)}");
            orders.AddRange(toFailure < 1 ? [$"{asset},{Start.AddDays(day + toFailure):s},fan,CM"] : []);
        }

        folder.Save("orders.csv", orders);
        folder.Save("samples.csv", samples);
        var unasked = await folder.OnboardAsync("--failure=type=CM");
        var run = await folder.OnboardAsync("--sensors=all", "--model=exponential");

        Assert.Contains("16,001 not needed", unasked.Output);
        var weighed = Assert.Single(folder.Design().Types["fan"].Covariates);
        Assert.Equal("heat", weighed.Sensor);
        Assert.Equal(Math.Log(3), weighed.Coefficient, 0.3);
        Assert.Contains("8,001 used, 8,000 on a day that has a sample already", run.Output);
        Assert.Contains("are set aside: 1.", run.Output);
    }

    // Under a constant hazard the plans renew nothing, so failures come as often as before and the rest is saved.
    [Fact]
    public void The_simulated_plans_cost_what_the_failures_of_a_constant_hazard_must()
    {
        const int DaysBetweenFailures = 100;
        var lines =
            from asset in Enumerable.Range(0, 5)
            from step in Enumerable.Range(0, 21)
            select $"{asset},{Start.AddDays(step * 50):s},fan,{(step % 2 == 0 ? "CM,900" : "PM,100")}";
        var file = Encoding.UTF8.GetBytes(string.Join('\n', lines.Prepend("asset,date,part,type,cost")));
        var options = new OnboardingOptions(DateTimeOffset.UtcNow, [new(Answer.Failure, "type=CM")])
        {
            Families = [LifetimeFamily.Exponential],
        };

        var draft = Draft.Of(
            [new("orders.csv", () => new MemoryStream(file))],
            options,
            TestContext.Current.CancellationToken
        );

        var (recorded, simulated, margin) = draft.Designs[0].Comparison!;
        var yearly = 365.25 / DaysBetweenFailures;
        Assert.Equal(yearly, recorded.Failures, 1e-9);
        Assert.Equal(yearly, recorded.PlannedRenewals, 1e-9);
        Assert.Equal(yearly * (900 + 100), recorded.Cost, 1e-6);
        Assert.Equal(0, simulated.PlannedRenewals);
        Assert.InRange(margin, 0, 0.1 * simulated.Cost);
        Assert.Equal(yearly * 900, simulated.Cost, 1.5 * margin);
    }

    // Parts are renewed when they fail, or at a planned age that varies.
    private static IEnumerable<Renewal> Simulate()
    {
        var random = new Random(1);
        foreach (var asset in Enumerable.Range(0, Assets))
        {
            var renewal = new Renewal(asset, random.Next(100), Failed: false);
            while (renewal.Day < Days - 2)
            {
                yield return renewal;
                var life = ScaleInDays * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / Shape);
                var planned = random.Next(150, 300);
                renewal = new Renewal(asset, renewal.Day + Math.Min(life, planned), life < planned);
            }
        }
    }

    // About three standard errors, for the 200 or so failures of the smallest fit.
    private void AssertRecovered(double scale, string design, string type)
    {
        var fitted = folder.Design(design).Types[type].Lifetime;
        Assert.All([0.5, 1], share =>
            Assert.Equal(Math.Exp(-Math.Pow(share, Shape)), Math.Exp(-fitted.CumulativeHazard(share * scale)), 0.07)
        );
        Assert.IsNotType<ExponentialLifetime>(fitted);
    }

    private sealed record Renewal(int Asset, double Day, bool Failed)
    {
        public DateTime Time => Start.AddDays(Day);
    }
}
