using SelMaint.EndToEnd.Tests.BothModes;

namespace SelMaint.EndToEnd.Tests.Feeds;

public abstract class PollerTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task Bad_pages_and_machines_are_kept_once_and_polling_goes_on()
    {
        await using var service = new TelematicsStandIn();
        await service.StartAsync();
        await using var feed = new TestFeed(Api);
        service.Pages["/Fleet/1"] = $"<!DOCTYPE Fleet [<!ENTITY hours \"5\">]>{XmlPage(feed.Id, 1, "&hours;")}";
        var url = $"{service.Url}/Fleet/1";
        await feed.SetAsync(
            new
            {
                kind = "iso15143",
                url,
                username = TelematicsStandIn.Client,
                password = service.Secret,
                pollSeconds = 1,
            }
        );
        await feed.UntilAsync("failing", "has a DTD");

        service.Pages["/Fleet/2"] = XmlPage(feed.Id, 2, "20");
        service.Pages["/Fleet/1"] = JsonPage("T1", 1, "\"many\"", next: "2");
        await feed.FactsAsync(1);
        service.Pages["/Fleet/2"] = XmlPage(feed.Id, 3, "30");

        Assert.Equal([20, 30], await feed.ValuesAsync(2));
        Assert.Equal(
            ["document", "CumulativeOperatingHours.Hour"],
            Texts(await feed.UnreadableAsync(2), "cause").Select(cause => cause!.Split(':')[0])
        );
    }

    private static string JsonPage(string machine, int hour, string hours, string next) =>
        $$$"""
            {"Links":[{"rel":"next","href":"{{{next}}}"}],"Equipment":[
             {"EquipmentHeader":{"EquipmentID":"{{{machine}}}"},
              "CumulativeOperatingHours":{"Hour":{{{hours}}},"datetime":"{{{Facts.TimeAt(hour)}}}"}}]}
            """;

    private static string XmlPage(string machine, int hour, string hours) =>
        $"""
            <Fleet xmlns="http://standards.iso.org/iso/15143/-3"><Equipment>
            <EquipmentHeader><EquipmentID>{machine}</EquipmentID></EquipmentHeader>
            <CumulativeOperatingHours datetime="{Facts.TimeAt(hour)}"><Hour>{hours}</Hour></CumulativeOperatingHours>
            </Equipment></Fleet>
            """;

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : PollerTests(fixture)
    {
        [Fact]
        public async Task Every_page_is_read_through_a_revoked_token_and_a_429_and_no_link_leads_to_another_server()
        {
            await using var service = new TelematicsStandIn();
            await using var other = new TelematicsStandIn();
            await Task.WhenAll(service.StartAsync(), other.StartAsync());
            await using var feed = new TestFeed(Api);
            service.Pages["/aemp/Fleet/1"] = JsonPage("T1", 1, "10.5", next: "/Fleet/2");
            service.Pages["/aemp/Fleet/2"] = JsonPage("T2", 2, "20", next: $"{other.Url}/aemp/Fleet/3");
            service.Pages["/aemp/Fleet/3"] = XmlPage(feed.Id, 3, "30");
            service.NextStatus["/aemp/Fleet/2"] = 401;
            service.NextStatus["/aemp/Fleet/3"] = 429;

            await feed.SetAsync(
                new
                {
                    kind = "iso15143",
                    url = $"{service.Url}/aemp/Fleet/1",
                    tokenUrl = $"{service.Url}/token",
                    clientId = TelematicsStandIn.Client,
                    clientSecret = service.Secret,
                    assets = new { T1 = feed.Id, T2 = feed.Id },
                }
            );

            Assert.Equal([10.5, 20, 30], await feed.ValuesAsync(3));
            var requests = service.Requests.ToList();
            Assert.Equal(
                [
                    "/token 200",
                    "/aemp/Fleet/1 200",
                    "/aemp/Fleet/2 401",
                    "/token 200",
                    "/aemp/Fleet/2 200",
                    "/aemp/Fleet/3 429",
                    "/aemp/Fleet/3 200",
                ],
                requests.Select(request => request.Line)
            );
            Assert.True(requests[^1].At - requests[^2].At > TimeSpan.FromSeconds(1.9));
            Assert.Empty(other.Requests);
            Assert.DoesNotContain(service.Secret, $"{await Api.GetAsync(feed.Path)}{Fixture.Installation.Log}");
        }

        [Fact]
        public async Task A_refused_client_is_reported_and_a_token_endpoint_that_wants_a_form_gets_one()
        {
            await using var service = new TelematicsStandIn { WantsForm = true };
            await service.StartAsync();
            await using var feed = new TestFeed(Api);
            service.Pages["/Fleet/1"] = XmlPage(feed.Id, 1, "10");
            var url = $"{service.Url}/Fleet/1";
            var tokenUrl = $"{service.Url}/token";
            await feed.SetAsync(
                new
                {
                    kind = "iso15143",
                    url,
                    tokenUrl,
                    clientId = TelematicsStandIn.Client,
                    clientSecret = "wrong",
                }
            );
            await feed.UntilAsync("failing", "it answered 401 \"invalid_client\"");

            await feed.ConnectAsync(new { clientSecret = service.Secret });

            Assert.Equal([10], await feed.ValuesAsync(1));
        }
    }

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : PollerTests(fixture);
}
