using SelMaint.Contracts.Facts;
using static SelMaint.Ingest.Tests.Reading.Facts;

namespace SelMaint.Ingest.Tests.Reading;

public class TableFactTests
{
    private static readonly Fact Meter = new("a", Noon, FactKind.Meter) { Meter = 1500 };
    private static readonly Fact Sample = new("a", Noon, FactKind.Sensor)
    {
        Component = "c",
        Sensor = "Vib",
        Value = 2.5,
    };

    [Theory]
    [InlineData("asset,time,meter,component,Vib,temp,Remarks\na,@,1500,c,2.5,,checked", "")]
    [InlineData("Export\n\nASSET;Timestamp;Meter (h);Component;Vib (mm/s);temp\na;@;1.500;c;2,5;n/a", "")]
    [InlineData(",asset,time,meter,component,Vib\n0,a,@,1500,,\n1,a,@,,c,2.5", "")]
    [InlineData(
        "Date,Time,Hours,V1,Site\n01/02/2026,13:00,1500,2.5,x",
        "timezone=CET&dateOrder=dmy&map=meter=Hours&map=Vib=V1&set=asset=a&set=component=c&ignore=site"
    )]
    [InlineData("asset,time,kind,meter,component,sensor,value\na,@,METER,1500,NA,NA,NA\na,@,Sensor,,c,Vib,2.5", "")]
    [InlineData("asset,time,kind,meter,sensor,value\na,@,meter,1500\na,@,sensor,,Vib,2.5", "set=component=c")]
    [InlineData("a,@,1500,c,2.5", "columns=asset,time,meter,component,Vib")]
    public void Wide_and_long_tables_give_the_same_facts(string text, string query) =>
        Assert.Equal([Meter, Sample], Read(text, query));

    [Fact]
    public void A_table_of_sensor_and_value_needs_no_kind() =>
        Assert.Equal([Sample], Read("asset,time,component,sensor,value\na,@,c,Vib,2.5"));

    [Fact]
    public void Retracting_a_wide_row_takes_back_all_its_facts() =>
        Assert.Equal(
            [Meter with { Retract = true }, Sample with { Retract = true }],
            Read("asset,time,meter,component,Vib,retract\na,@,1500,c,2.5,TRUE")
        );

    [Fact]
    public void Brackets_that_tell_sensors_apart_stay_in_their_names() =>
        Assert.Equal(
            ["t (C)", "t (F)", "bearing (left)"],
            Read("asset,time,component,t (C),t (F),bearing (left)\na,@,c,1,2,3").Select(fact => fact.Sensor)
        );

    [Fact]
    public void Each_bad_row_is_named() =>
        Assert.Equal(
            ["row 3, column \"meter\"", "row 5, column \"asset\"", "row 6, column \"time\"", "row 7"],
            Refusal("asset,time,meter\na,@,1\na,@,-1\n\n,@,1\na,2099-01-01T00:00Z,1\na,@,1,5")
                .Errors.Select(error => error.Place)
        );

    [Theory]
    [InlineData(
        "time,meter\n@,1",
        "",
        "has no column \"asset\", only \"time\", \"meter\"; name its column with ?map=asset=COLUMN"
    )]
    [InlineData("asset,time,hours\na,@,1", "", "\"hours\" is a sensor and needs one")]
    [InlineData("asset,time,component\na,@,c", "", "has no column \"kind\"")]
    [InlineData("asset,time,meter,mission\na,@,1,7", "", "has no column \"kind\"")]
    [InlineData("asset,time,kind,metre\na,@,meter,1", "", "unknown column \"metre\"; did you mean \"meter\"?")]
    [InlineData("asset,time,kind\na,@,failure", "", "row 2: component is required in a failure fact")]
    [InlineData("asset,time,kind,component\na,@,failur,c", "", "did you mean \"failure\"?")]
    [InlineData("asset,time,component,v,site\na,@,c,1,north", "", "if the column is not a sensor, give ?ignore=COLUMN")]
    [InlineData("asset,time,component,v,V\na,@,c,1,2", "", "\"V\" stands twice")]
    [InlineData("asset,time,,meter\na,@,7,1", "", "row 2, column 3: holds a value, but the column has no name")]
    [InlineData("asset,date,time,meter\na,2026-02-01,,1", "timezone=UTC", "column \"time\": is empty")]
    [InlineData(
        "asset,time,kind,mission,next\na,@,mission ended,m,{oops}",
        "",
        "row 2, column \"next\": line 1, column 2: not valid JSON"
    )]
    [InlineData("asset,time,meter\na,2026-02-01 12:00,1", "", "?timezone=UTC")]
    [InlineData("asset,time,meter\na,@,1", "set=asset=b", "has a column for asset")]
    [InlineData("asset,time,meter\na,@,1", "map=meter", "?map: must look like meter=Hours")]
    [InlineData("asset,time,meter\na,@,1", "timezon=UTC", "did you mean \"timezone\"?")]
    public void A_refusal_names_the_cause_and_the_remedy(string text, string query, string message) =>
        Assert.Contains(message, Refusal(text, query).Message);
}
