using System.Net;
using System.Net.Sockets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Tests.Feeds;

public sealed class SettingsTests
{
    private const string Mqtt = "{'kind':'mqtt','url':'mqtts://broker.example',";
    private const string Poller = "{'kind':'iso15143','url':'https://vendor.example/Fleet/1',";

    [Theory]
    [InlineData("{'kind':'mqt'}", "$.kind: unknown value 'mqt'; did you mean 'mqtt'?")]
    [InlineData("{'kind':'mqtt','url':'broker.example:1883','topics':'a'}", "$.url: must look like mqtt://host:port")]
    [InlineData(
        "{'kind':'mqtt','url':'mqtt://u:s3cret\\u0040broker.example','topics':'a'}",
        "$.url: must not hold a user name"
    )]
    [InlineData(
        "{'kind':'mqtt','url':'mqtt://broker.example','topics':'a','caCertificate':'x'}",
        "$.caCertificate: has no use without TLS"
    )]
    [InlineData(Mqtt + "'topic':'a'}", "$.topic: unknown field 'topic'; did you mean 'topics'?")]
    [InlineData(Mqtt + "'topics':['a/{aset}']}", "$.topics[0]: unknown placeholder '{aset}'; did you mean '{asset}'?")]
    [InlineData(Mqtt + "'topics':'#/a'}", "$.topics: has the level '#'")]
    [InlineData(Mqtt + "'topics':'ship-{asset}'}", "$.topics: has the level 'ship-{asset}'")]
    [InlineData(
        Mqtt + "'topics':['a/{asset}/meter','a/#']}",
        "$.topics: 'a/{asset}/meter' and 'a/#' can fit the same topic"
    )]
    [InlineData(Mqtt + "'topics':'a','version':3}", "$.version: must be '3.1.1' or '5'")]
    [InlineData(Mqtt + "'topics':'a','timezone':'Mars'}", "$.timezone: must be a zone")]
    [InlineData(Mqtt + "'topics':'a','password':'s3cret'}", "$.password: needs username too")]
    [InlineData(Mqtt + "'topics':'a','caCertificate':'x'}", "$.caCertificate: must be one or more certificates")]
    [InlineData(
        Mqtt + "'topics':'a','clientCertificate':'PRIVATE KEY s3cret'}",
        "$.clientCertificate: holds a private key"
    )]
    [InlineData(
        "{'kind':'rabbitmq','url':'amqp://broker.example','queue':'selmaint.fleet.facts'}",
        "$.queue: must not start with"
    )]
    [InlineData(Poller + "'username':'u','password':['s3cret']}", "$.password: must be text in quotes")]
    [InlineData(Poller + "'tokenUrl':'https://vendor.example/token','clientId':'c'}", "$.clientSecret: is required")]
    [InlineData(Poller + "'token':'s3cret','username':'u'}", "$.token: cannot be given with")]
    [InlineData(Poller + "'token':'s3cret\\nHost: x'}", "$.token: must be from 1")]
    [InlineData(Poller + "'usesToken':true}", "$.token: is required")]
    [InlineData(Poller + "'headers':{'Host':'s3cret'}}", "$.headers.Host: is set by SelMaint")]
    [InlineData(Poller + "'headers':{'a b':'s3cret'}}", "$.headers['a b']: is not the name")]
    [InlineData(Poller + "'headers':{'Key':'s3cret\\r\\nHost: x'}}", "$.headers.Key: must be from 1")]
    [InlineData(Poller + "'headers':{'Key':''}}", "$.headers.Key: needs its value")]
    [InlineData(Poller + "'token':'t','headers':{'authorization':'s3cret'}}", "$.headers.authorization: would replace")]
    [InlineData(
        "{'kind':'mqtt','url':'ws://broker.example/mqtt','topics':'a','caCertificate':'x'}",
        "$.caCertificate: has no use"
    )]
    [InlineData("{'kind':'http','url':'https://gateway.example'}", "$.url: unknown field")]
    public void Bad_settings_are_refused_with_their_place_and_no_secret(string json, string start)
    {
        var message = Assert.Throws<InputException>(() => Sample.Settings(json)).Message.Replace('"', '\'');

        Assert.StartsWith(start, message);
        Assert.DoesNotContain("s3cret", message);
    }

    [Fact]
    public void Stored_settings_hold_no_secret_and_get_it_back()
    {
        var settings = Sample.Settings(
            Poller + "'tokenUrl':'https://vendor.example/token','clientId':'c','clientSecret':'s3cret'}"
        );

        Assert.DoesNotContain("s3cret", $"{Stored.Json(settings)}{settings}{FeedSecrets.In(settings)}");
        Assert.Equal(settings, FeedSecrets.In(settings).AddTo(Stored.Parse<FeedSettings>(Stored.Json(settings))));
    }

    [Fact]
    public void A_vendor_may_want_a_password_as_well_as_a_client()
    {
        var loopback = new OutboundGuard(new ServerSettings { AllowedHosts = new("127.0.0.1") });
        var file = Sample.Case("iso-password-grant.json", "").Payload;

        var settings = JsonText.Read(file, input => FeedSettingsJson.Read(input, loopback)).Completed(previous: null);

        Assert.Equal(new FeedSecrets(Password: "p", ClientSecret: "b"), FeedSecrets.In(settings));
    }

    [Fact]
    public async Task A_broker_on_loopback_that_is_not_allowed_is_refused_when_set_up_and_when_connected_to()
    {
        using var own = new TcpListener(IPAddress.Loopback, 0);
        own.Start();
        var url = $"mqtt://{own.LocalEndpoint}";
        var stored = new MqttSettings { Url = new Uri(url), Topics = ["a"] };

        Assert.Contains(
            "--allow-host",
            Assert
                .Throws<InputException>(() => Sample.Settings($"{{'kind':'mqtt','url':'{url}','topics':'a'}}"))
                .Message
        );
        await Assert.ThrowsAsync<BlockedHostException>(() =>
            stored.ConnectAsync(Sample.Guard, 0, Task.FromResult, TestContext.Current.CancellationToken)
        );
    }
}
