using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Tests.Feeds;

// Noon is 1769947200 seconds after the epoch. Each product's messages have the form that docs/payloads.md cites.
public sealed class MappingTests
{
    private const string Metric = "'name':'engine','timestamp':1769947200";
    private const string Tag = "'q':true,'t':1769947200000";
    private const string Delta =
        "{'context':'vessels.urn:mrn:imo:mmsi:257000001','updates':[{'source':{'type':'NMEA2000','pgn':127489},"
        + "'timestamp':'@','values':[";

    [Theory]
    [InlineData(
        "'telegraf'",
        "{'fields':{'heat':3.2,'mode':'auto','meter':9},'tags':{'asset':'x','component':'p'}," + Metric + "}",
        "Sensor x p heat 3.2 at 0; Meter x 9 at 0"
    )]
    [InlineData(
        "{'preset':'telegraf','asset':'$.tags.host'}",
        "{'metrics':[{'fields':{'heat':1},'tags':{'host':'x'},"
            + Metric
            + "},"
            + "{'fields':{'heat':0,'Quality':'Bad (0x80000000)'},'tags':{'host':'x'},"
            + Metric
            + "},"
            + "{'fields':{'heat':2,'Quality':'OK (0x0)'},'tags':{'host':'y'},'timestamp':1769947201000000000}]}",
        "Sensor x heat 1 at 0; Sensor y heat 2 at 1"
    )]
    [InlineData(
        "{'preset':'ThingsBoard','assets':{'Device A':'x'}}",
        "{'Device A':[{'ts':1769947200000,'values':{'heat':1,'t':2}},{'ts':1769947201000,'values':{'heat':3}}],"
            + "'y':[{'values':{'heat':4}},{'heat':5}]}",
        "Sensor x heat 1 at 0; Sensor x t 2 at 0; Sensor x heat 3 at 1; "
            + "Sensor y heat 4 at 3600; Sensor y heat 5 at 3600"
    )]
    [InlineData(
        "{'preset':'thingsBoard','asset':'x'}",
        "[{'ts':1769947200000,'values':{'heat':1,'where':{'lat':60}}},{'heat':2,'on':true}]",
        "Sensor x heat 1 at 0; Sensor x heat 2 at 3600; Sensor x on 1 at 3600"
    )]
    [InlineData(
        "{'preset':'kepware','sensors':{'Hours':'meter'}}",
        "{'timestamp':1769947209000,'values':[{'id':'Modbus.x.p.heat','v':3.2,"
            + Tag
            + "},"
            + "{'id':'Modbus.x.p.oil','v':0,'q':false,'t':1769947200000},{'id':'Modbus.x.Hours','v':9,"
            + Tag
            + "},"
            + "{'id':'Modbus.x.Recipe','v':'north',"
            + Tag
            + "}]}",
        "Sensor x p heat 3.2 at 0; Meter x 9 at 0"
    )]
    [InlineData(
        "'Node-RED'",
        "{'payload':3.2,'topic':'x/p/heat','_msgid':'1769947200000001'}",
        "Sensor x p heat 3.2 at 3600"
    )]
    [InlineData(
        "'nodeRed'",
        "{'payload':'12.5','topic':'x/meter','_msgid':'7e3f6a4872db758c'}",
        "Meter x 12.5 at 3600"
    )]
    [InlineData(
        "'nodeRed'",
        "{'payload':{'heat':3.2,'on':true,'mode':'auto'},'topic':'x/p','timestamp':1769947200000,'_msgid':'682ac0'}",
        "Sensor x p heat 3.2 at 0; Sensor x p on 1 at 0"
    )]
    [InlineData(
        "'nodeRed'",
        "{'payload':{'value':3,'unit':'K','ts':'@'},'topic':'x/p/heat'}",
        "Sensor x p heat 3 K at 0"
    )]
    [InlineData(
        "{'preset':'Signal K','assets':{'vessels.urn:mrn:imo:mmsi:257000001':'x'},'components':{'port':'p'},"
            + "'sensors':{'propulsion.port.runTime':'meter'}}",
        Delta
            + "{'path':'propulsion.port.temperature','value':354.67},{'path':'propulsion.port.fuel.rate','value':0.5},"
            + "{'path':'propulsion.port.runTime','value':363600},{'path':'environment.depth.belowKeel','value':7},"
            + "{'path':'notifications.propulsion.port.checkEngine','value':{'state':'normal','method':[]}}]}]}",
        "Sensor x p temperature 354.67 K at 0; Sensor x p fuel.rate 0.5 m3/s at 0; Meter x 363600 s at 0; "
            + "Sensor x environment.depth.belowKeel 7 at 0"
    )]
    [InlineData("'signalK'", Delta + "{'path':'navigation.position','value':{'longitude':24.9,'latitude':60}}]}]}", "")]
    [InlineData("'kepware'", "{'asset':'x','time':'@','kind':'failure','component':'p'}", "Failure x p at 0")]
    [InlineData(
        "{'value':'$.units[*].points[*].x','asset':'$.units[*].id','time':'$.units[*].at',"
            + "'sensor':'$.units[*].points[*].k','quality':'$.units[*].points[*].s','good':[0],'ignore':'rssi'}",
        "{'units':[{'id':7,'at':'@','points':[{'k':'heat','x':1,'s':0},{'k':'oil','x':2,'s':3},{'k':'rssi','x':3}]},"
            + "{'id':8,'at':1769947201,'points':[{'k':'heat','x':4,'s':0}]}]}",
        "Sensor 7 heat 1 at 0; Sensor 8 heat 4 at 1"
    )]
    [InlineData(
        "{'value':'$[*][-1]','time':'$[*][0]','asset':'x','sensor':'meter','unit':'min'}",
        "[[1769947200,60],[1769947260,61]]",
        "Meter x 60 min at 0; Meter x 61 min at 60"
    )]
    [InlineData(
        "{'value':'$.a.*','sensor':'$.a.*~','asset':'$.tags[?\\u0040.k == 1].v','time':''}",
        "{'a':{'bytes':1769947200},'tags':[{'k':2,'v':'y'},{'k':1,'v':'x'}]}",
        "Sensor x bytes 1769947200 at 3600"
    )]
    [InlineData("{'asset':'x','time':'$.at'}", "{'at':1769947200,'heat':3}", "Sensor x heat 3 at 0")]
    [InlineData(
        "{'asset':'x','time':'$.at'}",
        "{'at':'@','sensor':'heat','value':3,'meter':9}",
        "Sensor x heat 3 at 0; Meter x 9 at 0"
    )]
    [InlineData(
        "{'asset':'x','sensor':'rt','sensors':{'rt':'meter'},'units':{'meter':'s'}}",
        "60",
        "Meter x 60 s at 3600"
    )]
    [InlineData("{'assets':{'7':'x'}}", "[{'n':'7/meter','v':1,'u':'h'}]", "Meter x 1 h at 3600")]
    public void A_mapping_finds_each_reading_with_its_own_time_and_subject(
        string mapping,
        string payload,
        string facts
    ) => Assert.Equal(facts, Posted(mapping).Read("", payload));

    [Theory]
    [InlineData("'kepware'", "{'fields':{'heat':1}}", "$: holds no number at $.values[*].v")]
    [InlineData("'thingsBoard'", "{'fields':{'heat':1}," + Metric + "}", "$: holds no number at")]
    [InlineData("'kepware'", "{'values':[{'id':'heat','v':1," + Tag + "}]}", "its name 'heat' fits none of the")]
    [InlineData(
        "'kepware'",
        "{'values':[{'id':'c.x.a','v':1," + Tag + "},{'id':'c.x.b','v':1}]}",
        "$.values[1].v: has no time at $.values[*].t"
    )]
    [InlineData(
        "'telegraf'",
        "{'fields':{'heat':1},'tags':{'host':'x'}," + Metric + "}",
        "$.fields.heat: has no asset"
    )]
    [InlineData(
        "{'value':'$.v[*]','time':'$.at[*]','asset':'x','sensor':'s'}",
        "{'v':[1,2],'at':['@','@']}",
        "$.v[0]: has several values for its time"
    )]
    [InlineData(
        "{'value':'$.a.x','asset':'x','sensor':'s'}",
        "{'a':{'x':1},'head':{'sent':'@'}}",
        "$.head.sent: looks like"
    )]
    [InlineData("{'value':'$.a[*].x','asset':'x','sensor':'s'}", "{'a':[{'x':1}],'sent':'@'}", "$.sent: looks like")]
    public void A_message_that_does_not_fit_the_mapping_is_unreadable(string mapping, string payload, string cause) =>
        Assert.Contains(cause, Posted(mapping).Read("", payload));

    [Theory]
    [InlineData("'kind':'mqtt','url':'mqtt://broker.example','topics':'ships/{asset}'", "ships/")]
    [InlineData("'kind':'http','topics':'ships/{asset}'", "ships/")]
    [InlineData(
        "'kind':'rabbitmq','url':'amqp://broker.example','username':'u','password':'p','queue':'q',"
            + "'topics':'ships.{asset}'",
        "ships."
    )]
    public void One_mapping_serves_every_transport_and_must_agree_with_the_topic(string transport, string prefix)
    {
        var feed = Sample.Settings($"{{{transport},'mapping':'telegraf'}}");
        const string Payload = "{'fields':{'heat':1},'tags':{'asset':'x'}," + Metric + "}";

        Assert.Equal("Sensor x heat 1 at 0", feed.Read($"{prefix}x", Payload));
        Assert.Contains("names the asset 'x', but the topic names 'y'", feed.Read($"{prefix}y", Payload));
    }

    [Theory]
    [InlineData("'telegraph'", "$.mapping: unknown value 'telegraph'; did you mean 'telegraf'?")]
    [InlineData("{'value':'values.v'}", "$.mapping.value: must be a JSONPath")]
    [InlineData("{'value':'$.values[*.v'}", "$.mapping.value: is not a JSONPath")]
    [InlineData("{'value':'$.values['}", "$.mapping.value: is not a JSONPath")]
    [InlineData("{'value':'$..v'}", "$.mapping.value: must not search at any depth")]
    [InlineData("{'value':'$.v','name':'$.id'}", "$.mapping.name: needs names too")]
    [InlineData("{'sensr':'$.id'}", "$.mapping.sensr: unknown field 'sensr'; did you mean 'sensor'?")]
    public void A_bad_mapping_is_refused_with_its_place(string mapping, string start) =>
        Assert.StartsWith(start, Assert.Throws<InputException>(() => Posted(mapping)).Message.Replace('"', '\''));

    private static FeedSettings Posted(string mapping) => Sample.Settings($"{{'kind':'http','mapping':{mapping}}}");
}
