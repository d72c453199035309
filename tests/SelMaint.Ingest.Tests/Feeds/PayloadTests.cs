using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds;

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
        "Sensor x p heat 11 at 3595; Sensor x p on 0 at 3600"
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
    public void A_message_that_cannot_be_read_has_its_cause(string topic, string payload, string cause) =>
        Assert.Contains(cause, Feed.Read(topic, payload));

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
    }
}
