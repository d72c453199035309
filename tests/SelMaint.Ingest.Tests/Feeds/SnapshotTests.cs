using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Tests.Reading;

namespace SelMaint.Ingest.Tests.Feeds;

public sealed class SnapshotTests
{
    private const string Header = "'EquipmentHeader':{'EquipmentID':'E1','SerialNumber':7}";
    private const string XmlHeader = "<EquipmentHeader><SerialNumber>7</SerialNumber></EquipmentHeader>";

    private static readonly FeedSettings Feed = Sample.Settings(
        "{'kind':'iso15143','url':'https://vendor.example/Fleet/1','assetFrom':'serialNumber','assets':{'7':'digger'}}"
    );

    [Theory]
    [InlineData(
        "{'Equipment':[{"
            + Header
            + ",'CumulativeIdleHours':{'Hour':1},'CumulativeOperatingHours':{'Hour':13.5,'datetime':'@'}},{"
            + Header
            + "}]}"
    )]
    [InlineData("{'Fleet':{'Equipment':{" + Header + ",'CumulativeOperatingHours':{'Hour':'13.50','Datetime':'@'}}}}")]
    [InlineData(
        "[{'equipment':[{'equipmentHeader':{'serialNumber':'7'},"
            + "'cumulativeOperatingHours':{'hour':13.5,'Timestamp':'@'}}]}]"
    )]
    [InlineData("{'SnapshotTime':'@','Equipment':[{" + Header + ",'CumulativeOperatingHours':{'Hour':13.5}}]}")]
    [InlineData(
        "<?xml version='1.0'?>\n<Equipment xmlns='urn:x'>"
            + XmlHeader
            + "<CumulativeOperatingHours datetime='@'>\n<Hour> 13.5 </Hour></CumulativeOperatingHours></Equipment>"
    )]
    [InlineData(
        "<Fleet snapshotTime='@'><Equipment>"
            + XmlHeader
            + "<Location "
            + "a='1'/><CumulativeOperatingHours><Hour>PT13H30M</Hour></CumulativeOperatingHours></Equipment></Fleet>"
    )]
    public void Vendors_spellings_give_the_same_reading_from_the_page_and_from_its_messages(string page)
    {
        var messages = SnapshotPage
            .Parse(Facts.Bytes(page).ToArray())
            .Machines.Select(machine => System.Text.Encoding.UTF8.GetString(machine.ToPayload()));

        Assert.Equal("Meter digger 13.5 h at 0", Feed.Read("page", page, encoding: System.Text.Encoding.Unicode));
        Assert.Equal("Meter digger 13.5 h at 0", string.Concat(messages.Select(message => Feed.Read("page", message))));
    }

    [Theory]
    [InlineData("<!DOCTYPE Fleet [<!ENTITY a 'b'>]><Fleet>&a;</Fleet>", "has a DTD")]
    [InlineData("<Fleet><Equipment>", "not valid XML")]
    [InlineData("{'message':'try later'}", "is not an ISO 15143-3 fleet snapshot")]
    [InlineData("{" + Header + ",'CumulativeOperatingHours':{'Hour':1}}", "datetime: is required")]
    [InlineData(
        "{" + Header + ",'CumulativeOperatingHours':{'Hour':1,'datetime':'2026-02-01T12:00:00'}}",
        "has no time zone"
    )]
    [InlineData(
        "{" + Header + ",'CumulativeOperatingHours':{'Hour':'1,5','datetime':'@'}}",
        "must be a number of hours"
    )]
    [InlineData(
        "{'EquipmentHeader':{'PIN':'p'},'CumulativeOperatingHours':{'Hour':1,'datetime':'@'}}",
        "has no serialNumber"
    )]
    public void What_cannot_be_read_has_its_cause(string page, string cause) =>
        Assert.Contains(cause, Feed.Read("page", page));

    [Fact]
    public void Two_machines_with_one_id_are_unreadable_until_each_has_an_asset_of_its_own()
    {
        const string Poller = "'kind':'iso15143','url':'https://vendor.example/Fleet/1'";
        var page = Sample.Case("iso-same-equipment-id.json", "page 1");

        var merged = Sample.Settings($"{{{Poller},'assets':{{'dup':'a'}}}}").Payloads(Facts.Now).Read(page);
        var apart = Sample
            .Settings($"{{{Poller},'assets':{{'SN900':'a','SN7400':'b'}}}}")
            .Payloads(Facts.Now)
            .Read(page);

        Assert.Contains("the serial numbers \"SN7400\" and \"SN900\"", merged.Cause);
        Assert.Equal([("a", 900), ("b", 7_400)], apart.Facts.Select(fact => (fact.Asset, fact.Meter)));
    }

    [Theory]
    [InlineData(0, null, null, 2, true)]
    [InlineData(2, null, null, 120, true)]
    [InlineData(3, null, null, 900, false)]
    [InlineData(0, 900, null, 900, true)]
    [InlineData(3, null, 40, 40, true)]
    public void A_page_that_fails_is_asked_for_a_few_more_times_and_never_sooner_than_allowed(
        int failures,
        int? retrySeconds,
        int? asked,
        int seconds,
        bool goesOn
    )
    {
        var settings = (Iso15143Settings)Feed with { RetrySeconds = retrySeconds };
        var failed = new PollPosition(7, settings.Url, failures);

        var (wait, page) = PollSchedule.After(failed, asked * TimeSpan.FromSeconds(1), settings);

        Assert.Equal((seconds, goesOn ? 7 : null), ((int)wait.TotalSeconds, page?.Number));
    }

    [Fact]
    public void An_empty_fleet_is_no_error_and_deep_nesting_is_one()
    {
        Assert.Equal("", Feed.Read("page", "{'Equipment':[]}"));
        Assert.Contains("levels deep", Feed.Read("page", string.Concat(Enumerable.Repeat("<a>", 10_000))));
    }

    [Theory]
    [InlineData("https://vendor.example/aemp/Fleet/2?size=100", "/aemp/Fleet/2?size=100")]
    [InlineData("/aemp/Fleet/2", "/aemp/Fleet/2")]
    [InlineData("/Fleet/2", "/aemp/Fleet/2")]
    [InlineData("2", "/aemp/Fleet/2")]
    [InlineData("?page=2", "/aemp/Fleet/1?page=2")]
    [InlineData("http://inner.example:8080/aemp/Fleet/2", "/aemp/Fleet/2")]
    [InlineData("//other.example/Fleet/2", "/Fleet/2")]
    [InlineData("https://vendor.example//other.example/2", "//other.example/2")]
    public void The_next_page_is_always_on_the_configured_server(string link, string expected)
    {
        var page = SnapshotPage.Parse(
            Facts.Bytes($"{{'Links':[{{'rel':'self','href':'1'}},{{'Rel':'Next','Href':'{link}'}}]}}").ToArray()
        );

        Assert.Equal(
            $"https://vendor.example{expected}",
            page.NextAfter(new Uri("https://vendor.example/aemp/Fleet/1"))!.AbsoluteUri
        );
    }
}
