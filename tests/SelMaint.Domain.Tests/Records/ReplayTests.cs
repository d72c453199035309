using SelMaint.Domain.Assets;
using SelMaint.Domain.Curves;
using SelMaint.Domain.Histories;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Domain.Tests.Records;

/// <summary>Refits, backtests and curves go by the same rules as the state.</summary>
public sealed class ReplayTests
{
    private const string Inspected = """
        {"actions":[
          {"id":"inspect","inspection":true,"cost":5,"duration":1},
          {"id":"replace","renews":true,"cost":400,"duration":1}]}
        """;

    private static readonly Fact[] Facts =
    [
        Meter(0, 0),
        Maintenance(10, "a", "inspect"),
        Vibration(20, "a", -9999),
        Meter(30, 3_000),
        Failure(50, "a"),
        Maintenance(50, "a", "replace") with
        {
            State = new PartState(Age: 200),
        },
        Meter(100, 100),
    ];

    [Theory]
    [InlineData("meter", 50)]
    [InlineData("calendar", 70)]
    public async Task A_refit_sees_true_usage_no_inspection_no_broken_sample_and_a_used_part_from_its_age(
        string source,
        double lastRun
    )
    {
        var (fleet, origin) = await StartAsync(source);
        var histories = new AssetHistories(origin, [0], Enumerable.Empty<CycleEnd>().ToLookup(_ => ""));

        await histories.ReadAsync(fleet.Store, fleet.Clock).CountAsync(TestContext.Current.CancellationToken);

        var found = histories.Finish();
        Assert.Equal([0, 200], found.Select(history => history.Start.Age));
        Assert.Equal([HistoryEvent.Run(50), HistoryEvent.Failure], found[0].Events);
        Assert.Equal([HistoryEvent.Run(lastRun)], found[1].Events);
    }

    [Theory]
    [InlineData("meter", 50)]
    [InlineData("calendar", 24.69)]
    public async Task A_backtest_finds_the_same_cycles_and_crossings(string source, double crossedAt)
    {
        var (fleet, origin) = await StartAsync(source);
        var type = fleet.Design.TypeAt(0) with { Policy = new Policy(Math.Exp(-Math.Pow(24.69 / 900, 2.4))) };

        var runs = new ReplayedAsset(origin, Facts).RunsOf(0, type, knowsCondition: true).ToList();

        Assert.Equal([(0, 50, true), (50, 100, false)], runs.Select(run => (run.From, run.To, run.Failed)));
        Assert.Equal(crossedAt, runs[0].CrossedAt, 1e-6);
    }

    [Theory]
    [InlineData("meter")]
    [InlineData("calendar")]
    public async Task A_curve_ends_in_the_present_state_and_draws_no_broken_sample(string source)
    {
        var (fleet, origin) = await StartAsync(source);
        var view = await fleet.ViewAsync();

        var curve = await CurveTracer.TraceAsync(fleet.Store, origin, 0, view, TestContext.Current.CancellationToken);

        Assert.Equal(
            (view.Usage, view.Components[0].CycleReliability),
            (curve.Points[^1].Usage, curve.Points[^1].CycleReliability)
        );
        Assert.Equal(24, curve.UsagePerDay!.Value, 1e-9);
        Assert.Empty(curve.Sensors);
    }

    private static async Task<(Fleet Fleet, AssetOrigin Origin)> StartAsync(string source)
    {
        var design = PumpDesign($$$"""{"usage":{"unit":"h","source":"{{{source}}}"}}""", Inspected);
        var fleet = await Fleet.StartAsync(design, Since(0), hour: 120);
        await fleet.SendAsync(Facts);
        return (fleet, new AssetOrigin(fleet.Design, AssetId, fleet.Store.Record.Registered!));
    }
}
