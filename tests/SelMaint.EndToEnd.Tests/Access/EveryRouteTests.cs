using SelMaint.EndToEnd.Tests.BothModes;

namespace SelMaint.EndToEnd.Tests.Access;

/// <summary>The shared installations have no keys.</summary>
public abstract class EveryRouteTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task Every_route_declares_a_scope_and_none_that_changes_anything_is_open_to_readers()
    {
        var routes = await ApiRoute.AllAsync(Api);

        Assert.Contains(new ApiRoute(HttpMethod.Post, "/v1/facts", "facts"), routes);
        Assert.DoesNotContain(routes, route => route.Scope is null);
        Assert.DoesNotContain(routes, route => route.Scope == "read" && route.Method != HttpMethod.Get);
    }

    [Theory]
    [InlineData("Origin", "https://page.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Host", "rebound.example")]
    public async Task No_route_can_be_driven_by_a_web_page(string header, string value)
    {
        using var page = new Api(Api.Url);
        page.Http.DefaultRequestHeaders.Add(header, value);

        foreach (var route in await ApiRoute.AllAsync(Api))
        {
            Assert.Equal((route, HttpStatusCode.Forbidden), (route, (await route.CallAsync(page)).Status));
        }
    }

    [Fact]
    public async Task A_request_from_the_servers_own_origin_reaches_its_service_and_is_recorded_as_local()
    {
        using var page = new Api(Api.Url);
        page.Http.DefaultRequestHeaders.Add("Origin", Api.Url.GetLeftPart(UriPartial.Authority));
        page.Http.DefaultRequestHeaders.Add("Sec-Fetch-Site", "same-origin");

        var facts = await PumpStation.RegisterAsync(page);

        Assert.Equal(["local"], Texts(await Api.ListAsync($"/v1/designs/{facts.Asset}/versions"), "createdBy"));
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : EveryRouteTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : EveryRouteTests(fixture);
}
