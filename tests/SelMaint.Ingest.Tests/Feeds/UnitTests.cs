using System.Text;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Tests.Reading;
using SelMaint.Ingest.Units;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Tests.Feeds;

public sealed class UnitTests
{
    // The right values follow from the units' definitions.
    [Theory]
    [InlineData(363_600, "s", "h", 101)]
    [InlineData(36, "Hours", "days", 1.5)]
    [InlineData(100, "mi", "km", 160.9344)]
    [InlineData(3_704, "m", "nmi", 2)]
    [InlineData(343.15, "K", "°C", 70)]
    [InlineData(-40, "degF", "Cel", -40)]
    [InlineData(212, "°F", "K", 373.15)]
    [InlineData(350_000, "Pa", "bar", 3.5)]
    [InlineData(0.5, "in/s", "mm/s", 12.7)]
    [InlineData(10, "kn", "km/h", 18.52)]
    [InlineData(25, "Hz", "rpm", 1_500)]
    [InlineData(0.6, "ratio", "%", 60)]
    [InlineData(0.001, "m3/s", "l/min", 60)]
    [InlineData(7.2e6, "J", "kWh", 2)]
    [InlineData(7, "dB(A)", "dB(A)", 7)]
    public void A_reading_is_converted_to_the_designs_unit_to_the_last_digit(
        double value,
        string unit,
        string to,
        double right
    )
    {
        var converted = Rules(usage: to, sensor: to).Convert([Meter(value, unit), Vibration(value, unit)]);

        Assert.Equal([right, right], converted.Select(each => each.Fact.Meter ?? each.Fact.Value));
    }

    [Theory]
    [InlineData("km", "h")]
    [InlineData("mW", "MW")]
    [InlineData("%", "ratio")]
    [InlineData("h", "landings")]
    public void A_unit_that_cannot_be_converted_is_refused(string unit, string wanted)
    {
        var refusal = Assert.Throws<InputException>(() => Rules(usage: wanted).Convert([Meter(1, unit)]));

        Assert.Contains($"is in \"{unit}\", which cannot be converted to the design's \"{wanted}\"", refusal.Message);
    }

    [Fact]
    public void A_pack_in_hours_and_seconds_is_converted_or_else_refused()
    {
        var feed = Sample.Settings("{'kind':'http'}");
        var stated = feed.Payloads(Facts.Now).Read(Sample.Case("senml-seconds.json", "")).Stated;

        Assert.Equal([100, 101, 102], Rules(usage: "h").Convert(stated).Select(each => each.Fact.Meter));
        Assert.Contains("usage.unit", Assert.Throws<InputException>(() => Rules().Convert(stated)).Message);
        var unregistered = new UnitRules(new Dictionary<string, DesignUnits>(), []);
        Assert.Contains(
            "register the asset",
            Assert.Throws<InputException>(() => unregistered.Convert(stated)).Message
        );
    }

    [Fact]
    public void Where_the_design_names_no_unit_the_first_stands_unless_its_message_was_refused()
    {
        var rules = Rules();

        Assert.Throws<InputException>(() => rules.Convert([Vibration(1, "in/s"), Meter(1, "s")]));
        Assert.Equal(3.2, rules.Convert([Vibration(3.2, "mm/s"), Meter(1, "h"), Meter(2, "hours")])[0].Fact.Value);
        var refusal = Assert.Throws<InputException>(() => rules.Convert([Vibration(1, "in/s")]));

        Assert.Contains("but was in \"mm/s\" before", refusal.Message);
        Assert.Equal(["h", "mm/s"], rules.Added.Values.Order());
    }

    private static StatedFact Meter(double value, string unit) =>
        new(new Fact("sm", Facts.Noon, FactKind.Meter) { Meter = value }, unit);

    private static StatedFact Vibration(double value, string unit) =>
        new(new ReadingSource("sm", "a", "vibration").Reading(value, Facts.Noon), unit);

    private static UnitRules Rules(string? usage = null, string? sensor = null)
    {
        var design = Testing.PumpStation.Design();
        design["usage"] = new JsonObject { ["unit"] = usage };
        design["types"]!["pump"]!["covariates"]![0]!["unit"] = sensor;
        var units = new DesignUnits(Problem.Parse(Encoding.UTF8.GetBytes(design.ToJsonString())));
        return new UnitRules(new Dictionary<string, DesignUnits> { ["sm"] = units }, []);
    }
}
