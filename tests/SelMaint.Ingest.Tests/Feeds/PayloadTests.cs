using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Ingest.Tests.Reading;

namespace SelMaint.Ingest.Tests.Feeds;

// Noon is 1769947200 seconds after the epoch.
public sealed class PayloadTests
{
    private const string Mqtt = "'kind':'mqtt','url':'mqtt://broker.example'";

    private static readonly FeedSettings Feed = Sample.Settings(
        $"{{{Mqtt},'topics':['s/{{asset}}/{{component}}/{{sensor}}','m/{{asset}}/meter',"
            + "'c/{asset}/{component}','a/{asset}/#','o/{asset}/{sensor}','any/#']}"
    );

    [Theory]
    [InlineData("s/x/p/heat", " 3.5\r\n", "Sensor x p heat 3.5 at 3600")]
    [InlineData("s/x/p/open", "true", "Sensor x p open 1 at 3600")]
    [InlineData("s/x/p/meter", "2", "Sensor x p meter 2 at 3600")]
    [InlineData("s/x/p/heat", "{'time':'@','value':3,'meter':9}", "Sensor x p heat 3 9 at 0")]
    [InlineData(
        "s/x/p/heat",
        "{'time':1769947201000,'value':3}\n{'value':4}",
        "Sensor x p heat 3 at 1; Sensor x p heat 4 at 3600"
    )]
    [InlineData("s/x/p/heat", "", "")]
    [InlineData("m/x/meter", "12", "Meter x 12 at 3600")]
    [InlineData("m/x/meter", "[{'time':'@','value':12}]", "Meter x 12 at 0")]
    [InlineData("c/x/p", "{'time':'@','kind':'failure'}", "Failure x p at 0")]
    [InlineData("c/x/p", "{'time':'@','kind':'meter','meter':1}", "Meter x 1 at 0")]
    [InlineData("a/x", "{'time':'@','meter':1}", "Meter x 1 at 0")]
    [InlineData("any/thing", "{'asset':'y','time':'@','kind':'failure','component':'q'}", "Failure y q at 0")]
    [InlineData(
        "any",
        "[{'bn':'x/','bt':1769947200.1,'n':'meter','s':5,'bs':1},{'n':'p/heat','t':0.2,'v':2}]",
        "Meter x 6 at 0.1; Sensor x p heat 2 at 0.3"
    )]
    [InlineData(
        "any",
        "[{'bn':'x:p:','bv':10},{'n':'heat','v':1,'t':-5,'u':'Cel','x':1},{'n':'on','vb':false}]",
        "Sensor x p heat 11 Cel at 3595; Sensor x p on 0 at 3600"
    )]
    [InlineData("c/x/p", "[{'n':'heat','t':1769947200,'v':2}]", "Sensor x p heat 2 at 0")]
    [InlineData(
        "a/x/senml",
        "[{'n':'p/heat','v':2},{'n':'meter','v':3}]",
        "Sensor x p heat 2 at 3600; Meter x 3 at 3600"
    )]
    [InlineData("o/x/heat", "3.5", "Sensor x heat 3.5 at 3600")]
    [InlineData("o/x/heat", "{'time':'@','value':3,'confirm':true}", "Sensor x heat 3 at 0")]
    [InlineData("o/x/meter", "12", "Meter x 12 at 3600")]
    [InlineData("o/x/meter", "{'time':'@','value':12}", "Meter x 12 at 0")]
    [InlineData("o/x/meter", "{'time':'@','component':'p','value':2}", "Sensor x p meter 2 at 0")]
    [InlineData("a/x", "[{'n':'heat','v':2}]", "Sensor x heat 2 at 3600")]
    [InlineData("a/x", "{'time':'@','kind':'retired'}", "Retired x at 0")]
    [InlineData("s/x/p/heat", "'3.2'", "Sensor x p heat 3.2 at 3600")]
    [InlineData("s/x/p/heat", "{'value':'3.2','unit':'Cel','name':'inlet'}", "Sensor x p heat 3.2 Cel at 3600")]
    [InlineData("s/x/p/heat", "{'kind':'sensor','value':3,'unit':'K','ts':'@'}", "Sensor x p heat 3 K at 0")]
    [InlineData("s/x/p/heat", "{'v':3,'ts':1769947201}", "Sensor x p heat 3 at 1")]
    [InlineData("s/x/p/heat", "{'v':3,'Timestamp':'1769947201000'}", "Sensor x p heat 3 at 1")]
    [InlineData("s/x/p/heat", "{'v':3,'t':1769947201000}", "Sensor x p heat 3 at 1")]
    [InlineData("s/x/p/heat", "{'v':3,'t':'@','q':true}", "Sensor x p heat 3 at 0")]
    [InlineData("s/x/p/heat", "{'v':3,'time':1769947201500000}", "Sensor x p heat 3 at 1.5")]
    [InlineData("s/x/p/heat", "{'v':3,'time':1769947201500000000}", "Sensor x p heat 3 at 1.5")]
    [InlineData("s/x/p/heat", "{'v':3,'t':-5}", "Sensor x p heat 3 at 3595")]
    [InlineData("s/x/p/heat", "{'v':3,'rssi':-70}", "Sensor x p heat 3 at 3600")]
    [InlineData("s/x/p/heat", "{'value':1769947201}", "Sensor x p heat 1769947201 at 3600")]
    [InlineData("s/x/p/heat", "[{'v':1,'q':'Bad','ts':'@'},{'v':2,'q':192,'ts':'@'}]", "Sensor x p heat 2 at 0")]
    [InlineData("s/x/p/heat", "{'value':null,'quality':'BadNotConnected'}", "")]
    [InlineData("c/x/p", "[{'n':'heat','v':2,'time':'@'},{'n':'oil','v':0,'q':false}]", "Sensor x p heat 2 at 0")]
    [InlineData("c/x/p", "{'heat':3.2,'oil':'70'}", "Sensor x p heat 3.2 at 3600; Sensor x p oil 70 at 3600")]
    [InlineData("c/x/p", "{'ts':'@','heat':3,'meter':9,'state':'on'}", "Sensor x p heat 3 at 0; Meter x 9 at 0")]
    [InlineData("s/x/p/heat", "{'heat':3,'oil':7}", "Sensor x p heat 3 at 3600; Sensor x p oil 7 at 3600")]
    [InlineData("c/x/p", "{'t':21,'q':4.5}", "Sensor x p t 21 at 3600; Sensor x p q 4.5 at 3600")]
    [InlineData("c/x/p", "{'t':1769947201,'heat':4}", "Sensor x p heat 4 at 1")]
    [InlineData("c/x/p", "{'heat':0,'oil':0,'quality':'bad'}", "")]
    [InlineData(
        "c/x/p",
        "{'time':'@','heat':{'value':3,'unit':'Cel'},'oil':{'v':0,'q':false}}",
        "Sensor x p heat 3 Cel at 0"
    )]
    [InlineData("any", "{'asset':17,'time':'@','heat':3}", "Sensor 17 heat 3 at 0")]
    public void A_topic_and_a_payload_give_their_facts_in_any_Unicode_encoding(
        string topic,
        string payload,
        string facts
    )
    {
        Assert.Equal(facts, Feed.Read(topic, payload));
        Assert.All(payload == "" ? [] : new[] { Encoding.UTF8, Encoding.Unicode }, encoding =>
            Assert.Equal(facts, Feed.Read(topic, payload, encoding: encoding))
        );
    }

    [Theory]
    [InlineData("other", "1", "topic: fits none")]
    [InlineData("a/x/heat", "21.5", "$: is a bare value")]
    [InlineData("a/x/meter", "21.5", "$: is a bare value")]
    [InlineData("s/x/p/heat", "3,5", "not valid JSON")]
    [InlineData("s/x/p/heat", "1 234", "several bare values")]
    [InlineData("s/x/p/heat", "1e999", "must be a finite number")]
    [InlineData("s/x/p/heat", "{'asset':'y','value':1}", "names the asset 'y', but the topic names 'x'")]
    [InlineData("s/x/p/heat", "{'valu':1}", "did you mean 'value'")]
    [InlineData("s//p/heat", "1", "$.asset: must not be empty")]
    [InlineData("m/x/meter", "-1", "$.meter: must be 0 or more")]
    [InlineData("c/x/p", "{'kind':'maintenance','action':'replace'}", "$.time: is required")]
    [InlineData("m/x/meter", "{'value':1,'time':'01/02/2026 10:00Z'}", "('dateOrder': 'dmy')")]
    [InlineData("any", "[{'n':'x/meter','v':1,'must_':1}]", "must be understood")]
    [InlineData("any", "[{'bver':11,'n':'x/meter','v':1}]", "$[0].bver: is a later version")]
    [InlineData("any", "[{'n':'x/meter','v':1},{'n':'x/p/heat','vs':'3'}]", "$[1].vs: is not a number")]
    [InlineData("any", "[{'n':'x/meter'}]", "has no value")]
    [InlineData("any", "[{'n':'x/meter','v':1,'t':1769947200000}]", "$[0].t: must be a time in seconds")]
    [InlineData("any", "[{'n':'x/meter','v':1,'t':2e8}]", "in the future")]
    [InlineData("any", "[{'n':'urn:dev:ow:10e2','v':1}]", "'senmlNames': 'urn:dev:{asset}")]
    [InlineData("a/x", "[{'n':'urn:dev:ow:10e2','v':1}]", "'senmlNames': 'urn:dev:{asset}")]
    [InlineData("any", "[{'n':'p/heat','v':1}]", "does not say which asset")]
    [InlineData("m/x/meter", "{'value':1,'confirm':true}", "$.time: is required")]
    [InlineData("s/x/p/heat", "{'v':3,'time':'noon'}", "$.time: 'noon' is not a date")]
    [InlineData("s/x/p/heat", "{'v':3,'measuredAt':'@'}", "$.measuredAt: looks like the reading")]
    [InlineData("s/x/p/heat", "{'v':3,'meta':{'at':1769947201000}}", "$.meta.at: looks like the reading")]
    [InlineData("c/x/p", "{'heat':3,'epoch':1769947201}", "$.epoch: looks like the reading")]
    [InlineData("c/x/p", "[{'n':'heat','v':3,'when':'@'}]", "$[0].when: looks like the reading")]
    [InlineData("s/x/p/heat", "{'value':3,'scale':0.1}", "$.scale: unknown field")]
    [InlineData("s/x/p/heat", "{'value':3,'action':'replace'}", "$.action: does not belong")]
    [InlineData("s/x/p/heat", "{'value':3,'q':0}", "$.q: '0' could be a good quality or a bad one")]
    [InlineData("c/x/p", "{'heat':'3,5','oil':1}", "$.heat: is '3,5'; send the number alone")]
    [InlineData("c/x/p", "{'heat':'70 °C','oil':1}", "$.heat: is '70 °C'")]
    [InlineData("c/x/p", "{'battery':90,'data':{'heat':3}}", "$.data: may hold readings")]
    [InlineData("c/x/p", "{'heat':1,'heat':2}", "stands twice")]
    [InlineData("c/x/p", "{'status':'running'}", "$: holds no reading")]
    [InlineData("c/x/p", "{'meter':true}", "$.meter: must be a number")]
    [InlineData("any", "{'heat':3}", "$.heat: has no asset")]
    [InlineData("s/x/p/status", "running", "payload: is the text 'running'")]
    [InlineData("any", "engine,asset=x heat=3.2 1769947200000000000", "payload: is InfluxDB line protocol")]
    public void A_message_that_cannot_be_read_has_its_cause(string topic, string payload, string cause) =>
        Assert.Contains(cause, Feed.Read(topic, payload));

    [Theory]
    [InlineData("mqtt-v-time.json", 3.2)]
    [InlineData("mqtt-unit.json", 3.2)]
    [InlineData("mqtt-v-bad-quality.json", null)]
    public void A_gateways_reading_has_its_own_time_and_is_no_sample_if_it_is_bad(string file, double? value)
    {
        var read = Feed.Payloads(Facts.Now).Read(Sample.Case(file, "s/x/p/vibration"));

        var measured = new DateTimeOffset(2026, 1, 8, 12, 0, 0, TimeSpan.Zero);
        Assert.Null(read.Cause);
        Assert.Equal(value is null ? [] : [(value, measured)], read.Facts.Select(fact => (fact.Value, fact.Time)));
        Assert.Equal(value is null ? 1 : 0, read.BadQuality);
    }

    [Theory]
    [InlineData("'q':true", "'q':false")]
    [InlineData("'q':192", "'q':24")]
    [InlineData("'q':1", "'q':68")]
    [InlineData("'quality':'GOOD'", "'quality':'Uncertain_LastUsableValue'")]
    [InlineData("'quality':'OK (0x0)'", "'quality':'not good'")]
    [InlineData("'Quality':'It succeeded. StatusGood (0x0)'", "'Quality':'No good data. StatusBadNoData (0x809B0000)'")]
    [InlineData("'StatusCode':0", "'StatusCode':2147483648")]
    [InlineData("'valid':true", "'valid':false")]
    [InlineData("'status':'fault'", "'status':'BadSensorFailure'")]
    public void Each_way_of_flagging_a_reading_tells_good_from_bad(string good, string bad)
    {
        Assert.Equal("Sensor x p heat 3 at 3600", Feed.Read("s/x/p/heat", $"{{'value':3,{good}}}"));
        Assert.Equal("", Feed.Read("s/x/p/heat", $"{{'value':3,{bad}}}"));
    }

    [Theory]
    [InlineData("spBv1.0/ships/DDATA/x/p", "0880c4a9cbc133120f0a0468656174200965cdcc4c401800", "is binary Sparkplug B")]
    [InlineData("x", "a16468656174fb400999999999999a", "is binary, as Sparkplug, Protocol Buffers, CBOR")]
    [InlineData("x", "1f8b080000000000000333d6330200", "is binary, packed with gzip")]
    [InlineData("x", "7b2275223a22b043227d", "is not UTF-8")]
    public void A_binary_payload_is_named_as_such(string topic, string bytes, string cause)
    {
        var reader = Sample.Settings($"{{{Mqtt},'topics':'#'}}").Payloads(Facts.Now);

        Assert.Contains(cause, reader.Read(new FeedMessage(topic, Convert.FromHexString(bytes), Facts.Now)).Cause);
    }

    [Fact]
    public void An_ignored_topic_gives_neither_facts_nor_a_cause()
    {
        var feed = Sample.Settings($"{{{Mqtt},'topics':'f/{{asset}}/{{sensor}}','ignoreTopics':'f/+/status'}}");

        Assert.Equal("", feed.Read("f/x/status", "running"));
        Assert.Equal("Sensor x heat 1 at 3600", feed.Read("f/x/heat", "1"));
        Assert.Equal("f/+/status", feed.TopicsLike("f/x/status"));
        Assert.Null(Feed.TopicsLike("m/x/meter"));
    }

    [Fact]
    public void SenML_names_follow_the_feeds_patterns()
    {
        var feed = Sample.Settings(
            $"{{{Mqtt},'topics':'{{asset}}','senmlNames':'urn:+:{{component}}/{{sensor}}',"
                + "'senmlIgnore':['urn:+:+/firmware']}"
        );

        Assert.Equal(
            "Sensor x p heat 1 at 3600",
            feed.Read("x", "[{'bn':'urn:dev:p/','n':'firmware','vs':'2.1'},{'n':'heat','v':1}]")
        );
    }

    [Fact]
    public void A_SenML_pattern_without_a_component_gives_the_assets_samples_and_its_meter()
    {
        var feed = Sample.Settings($"{{{Mqtt},'topics':'all','senmlNames':'urn:dev:{{asset}}:{{sensor}}'}}");

        Assert.Equal(
            "Sensor x heat 1 at 3600; Meter x 9 at 3600",
            feed.Read("all", "[{'bn':'urn:dev:x:','n':'heat','v':1},{'n':'meter','v':9}]")
        );
    }

    [Fact]
    public void Readings_with_no_time_are_skipped_if_retained_and_refused_where_a_time_is_required()
    {
        var strict = Sample.Settings($"{{{Mqtt},'topics':'{{asset}}/meter','requireTime':true}}");
        var queue = Sample.Settings(
            "{'kind':'rabbitmq','url':'amqp://broker.example','username':'u','password':'p','queue':'q'}"
        );

        Assert.Equal(
            "Meter x 2 at 0",
            Feed.Read("m/x/meter", "[{'value':1},{'value':2,'time':'@'}]", isRetained: true)
        );
        Assert.Contains("has no absolute time", strict.Read("x/meter", "1"));
        Assert.Contains("has no absolute time", queue.Read("q", "[{'n':'x/meter','v':1,'t':-1}]"));
    }

    [Fact]
    public void A_payload_past_the_limits_is_unreadable()
    {
        Assert.Contains("larger than the limit of 4 MB", Feed.Read("any", new string(' ', PayloadReader.MaxBytes + 1)));
        Assert.Contains("levels deep", Feed.Read("any", new string('[', 1_000)));
        var values = string.Join(',', Enumerable.Repeat(1, 100_001));
        Assert.Contains("more than 100,000 values", Feed.Read("c/x/p", $"{{'heat':[{values}]}}"));
    }
}
