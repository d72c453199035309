using SelMaint.Contracts.Facts;
using static SelMaint.Ingest.Tests.Reading.Facts;

namespace SelMaint.Ingest.Tests.Reading;

public class TableFactTests
{
    private const string Renewals = "asset,time,kind,component,action";
    private const string Renewal = "a,@,maintenance,c,replace";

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

    [Theory]
    [InlineData("asset,time,meter,component,Vib,Confirm\na,@,1500,c,2.5,TRUE", "c")]
    [InlineData("asset,time,meter,Vib,confirm\na,@,1500,2.5,1", null)]
    public void Confirming_a_wide_row_vouches_for_all_its_facts(string text, string? component) =>
        Assert.Equal(
            [Meter with { Confirm = true }, Sample with { Component = component, Confirm = true }],
            Read(text)
        );

    [Theory]
    [InlineData("asset,time,Vib\na,@,2.5", "")]
    [InlineData("asset,time,component,Vib\na,@,,2.5", "")]
    [InlineData("asset,time,sensor,value\na,@,Vib,2.5", "")]
    [InlineData("asset,time,kind,component,sensor,value\na,@,sensor,,Vib,2.5", "")]
    [InlineData("asset,time,hours\na,@,2.5", "map=Vib=hours")]
    public void A_sample_without_a_component_is_the_assets(string text, string query) =>
        Assert.Equal([Sample with { Component = null }], Read(text, query));

    [Theory]
    [InlineData("state,serial,confirm", "")]
    [InlineData("x,y,z", "map=state=x&map=serial=y&map=confirm=z")]
    public void A_wide_table_may_have_sensors_named_like_the_fields_of_a_long_one(string names, string query) =>
        Assert.Equal(
            [
                Sample with
                {
                    Sensor = "state",
                    Value = 3,
                },
                Sample with
                {
                    Sensor = "serial",
                    Value = 2,
                },
                Sample with
                {
                    Sensor = "confirm",
                    Value = 1,
                },
            ],
            Read($"asset,time,component,{names}\na,@,c,3,2,1", query)
        );

    [Theory]
    [InlineData("serial,state", "S1,'{''cycle'':2,''age'':40,''used'':{''life'':90,''days'':7}}'", "")]
    [InlineData("Serial,state.age (h),State cycle,state.used.life,state.used.days", "S1,40,2,90,7", "")]
    [InlineData(
        "SN,age,state.cycle,state.used",
        "S1,40,2,'{''life'':90,''days'':7}'",
        "map=serial=SN&map=state.age=age"
    )]
    public void A_used_part_comes_as_JSON_or_in_columns(string names, string cells, string query)
    {
        var facts = Read($"{Renewals},{names}\n{Renewal},{cells}\n{Renewal},NA", query);

        Assert.Equal(["S1", null], facts.Select(fact => fact.Serial));
        Assert.Equal(new PartState(40, Cycle: 2), facts[0].State! with { Used = null });
        Assert.Equal([new("days", 7), new("life", 90)], facts[0].State!.Used!.ToList());
        Assert.Null(facts[1].State);
    }

    [Theory]
    [InlineData("Big\u00A0Tug", "Big Tug")]
    [InlineData("Big\u202FTug\u2060", "Big Tug")]
    [InlineData("Big\u2007\u200BT\uFEFFug", "Big Tug")]
    [InlineData("می\u200Cرود", "می\u200Cرود")]
    public void Ids_read_as_they_look(string written, string id) =>
        Assert.Equal(
            [Sample with { Asset = id, Component = id, Sensor = id }],
            Read($"asset,time,component,{written}\n{written},@,{written},2.5")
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
    [InlineData(
        "asset,time,hours\na,@,1",
        "",
        "looks like the meter, but would be read as a sensor; give ?map=meter=hours"
    )]
    [InlineData("asset,time,meter,Part No,v\na,@,1,2,3", "", "\"Part No\" looks like the component")]
    [InlineData("asset,time,meter,place,v\na,@,1,aft,3", "", "or ?map=component=COLUMN")]
    [InlineData("asset,time,value\na,@,1", "", "has no column \"sensor\"")]
    [InlineData("asset,time,confirm\na,@,yes", "", "has no column \"kind\"")]
    [InlineData("asset,time,meter,retract,confirm\na,@,1,yes,yes", "", "\"confirm\": cannot be given with retract")]
    [InlineData($"{Renewals},age\n{Renewal},5", "", "call it state.age or give ?map=state.age=age")]
    [InlineData($"{Renewals},state.cycle\n{Renewal},0", "", "\"state.cycle\": must be a whole number from 1")]
    [InlineData($"{Renewals},state.used.life\n{Renewal},-1", "", "\"state.used.life\": must be 0 or more")]
    [InlineData($"{Renewals},state,state.age\n{Renewal},'{{''cycle'':2}}',5", "", "cannot be given as well as")]
    [InlineData($"{Renewals},state\n{Renewal},closed", "", "column \"state\": line 1, column 1: not valid JSON")]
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
