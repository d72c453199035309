namespace SelMaint.Domain.Tests.Records;

/// <summary>Vibration counts with 0.5 · (value − 2), so without a range it may be from −98 to 102.</summary>
public sealed class SampleTests
{
    [Theory]
    [InlineData("", -9999, false)]
    [InlineData("", 65535, false)]
    [InlineData("", 102, true)]
    [InlineData("", 102.1, false)]
    [InlineData(""","min":0,"max":20""", 20, true)]
    [InlineData(""","min":0,"max":20""", -0.1, false)]
    [InlineData(""","min":0,"max":20""", 21, false)]
    [InlineData(""","max":200""", 150, true)]
    public async Task A_sample_that_cannot_be_true_leaves_the_last_valid_one_in_force_and_its_reading_counts(
        string range,
        double value,
        bool isValid
    )
    {
        var covariates = $$"""{"covariates":[{"sensor":"vibration","coefficient":0.5,"baseline":2{{range}}}]}""";
        var fleet = await Fleet.StartAsync(PumpDesign(pump: covariates));
        await fleet.SendAsync(Vibration(1, "a", 3));

        await fleet.SendAsync(Vibration(2, "a", value) with { Meter = 7 });

        var pump = await fleet.PumpAsync("a");
        Assert.Equal((7, isValid ? value : 3), (pump.Age, pump.Sensors["vibration"]));
        Assert.Equal(isValid ? Verdict.Counted : Verdict.OutOfRange, fleet.Verdicts.Last());
        Assert.Equal(
            isValid ? null : [new SensorFault("vibration", SensorFaultKind.OutOfRange, 7, value)],
            pump.SensorFaults
        );
    }

    [Fact]
    public async Task A_sensor_fault_ends_with_the_next_valid_sample_or_when_a_person_confirms_the_value()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Vibration(1, "a", 150), Vibration(1, "b", 150));
        Assert.Equal(["a", "b"], (await fleet.ViewAsync()).Notices.Select(notice => notice.Component));

        await fleet.SendAsync(Vibration(2, "a", 3), Confirmation(Vibration(1, "b", 150)));

        Assert.Empty((await fleet.ViewAsync()).Notices);
        Assert.Equal(150, (await fleet.PumpAsync("b")).Sensors["vibration"]);
    }

    [Fact]
    public async Task A_sensor_is_silent_after_a_missions_usage_without_a_sample_but_not_while_the_asset_stands()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync([Meter(1, 10), .. Pumps.Select(pump => Vibration(1, pump, 2)), Meter(900, 110)]);
        Assert.Empty((await fleet.ViewAsync()).Notices);

        await fleet.SendAsync(
            Meter(901, 111),
            Vibration(901, "b", 2),
            Failure(901, "c"),
            Maintenance(901, "d", "service")
        );

        var notice = Assert.Single((await fleet.ViewAsync()).Notices);
        Assert.Equal((NoticeKind.SensorSilent, "a"), (notice.Kind, notice.Component));
    }

    [Fact]
    public async Task A_sample_of_the_asset_goes_to_all_that_weigh_it_and_a_components_own_outranks_it()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Vibration(1, "b", 5));

        await fleet.SendAsync(Vibration(1, "", 3) with { Component = null, Sensor = "Vibration" });

        Assert.Equal([3, 5, 3, 3], (await fleet.ViewAsync()).Components.Select(pump => pump.Sensors["vibration"]));
    }
}
