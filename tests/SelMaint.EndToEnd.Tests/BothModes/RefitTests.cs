namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class RefitTests(ModeFixture fixture) : InBothModes(fixture)
{
    private static readonly string[] Weibull = ["weibull"];

    internal static async Task<string> StartAsync(Api api, string design, string type)
    {
        var started = await api.InsistAsync(
            HttpMethod.Post,
            "/v1/refits",
            new
            {
                design,
                type,
                models = Weibull,
            }
        );
        return $"/v1/refits/{started.Json["id"]}";
    }

    internal static async Task<JsonNode> RefitAsync(Api api, string design, string type)
    {
        var path = await StartAsync(api, design, type);
        await api.SettleAsync();
        return await api.GetAsync(path);
    }

    [Fact]
    public async Task A_refit_recovers_the_truth_and_changes_nothing_until_it_is_accepted()
    {
        var (design, failures) = await SimulatedFans.LoadAsync(Api, assets: 8, readings: 120);
        var mistake = new Facts($"{design}-0").Failure(50.5, "fan");
        await SendAsync(mistake, Facts.Retraction(mistake));
        var alerts = (await Api.ListAsync($"/v1/alerts?asset={design}-0&status=closed")).Count;

        var refit = await RefitAsync(Api, design, "fan");

        Assert.Equal(
            ("proposed", 8, failures),
            ((string?)refit["status"], (int)refit["data"]!["assets"]!, (int)refit["data"]!["failures"]!)
        );
        Assert.Equal(8 * 120 * 100, (double)refit["data"]!["usage"]!, 1e-3);
        var current = refit["current"]!;
        var proposed = refit["proposed"]!;
        foreach (
            var (name, truth) in new[]
            {
                ("shape", SimulatedFans.Shape),
                ("scale", SimulatedFans.Scale),
                ("actions.overhaul.ageFactor", SimulatedFans.AgeFactor),
                ("covariates.vibration.coefficient", SimulatedFans.Coefficient),
            }
        )
        {
            Assert.InRange((double)proposed["parameters"]![name]!, 0.75 * truth, 1.25 * truth);
            Assert.InRange(
                truth,
                (double)refit["intervals"]![name]!["lower"]!,
                (double)refit["intervals"]![name]!["upper"]!
            );
        }

        // At a Weibull's maximum the hazard gathered equals the failures, so this holds only if the fitter and the
        // fleet agree on every rule.
        Assert.Equal(failures, (double)proposed["expectedFailures"]!, 0.01);
        Assert.True((double)proposed["logLikelihood"]! > (double)current["logLikelihood"]! + 100);
        Assert.Equal(2000 * Math.Pow(-Math.Log(0.9), 1 / 1.5), (double)current["b10"]!, 1e-6);
        Assert.Single(await Api.ListAsync($"/v1/designs/{design}/versions"));

        var accepted = (await Api.InsistAsync(HttpMethod.Post, $"/v1/refits/{refit["id"]}/accept")).Json;
        var again = (await Api.InsistAsync(HttpMethod.Post, $"/v1/refits/{refit["id"]}/accept")).Json;
        await Api.SettleAsync();

        Assert.Equal(
            ("accepted", "local", 2),
            ((string?)accepted["status"], (string?)accepted["decidedBy"], (int)accepted["acceptedAsVersion"]!)
        );
        Assert.Equal(accepted.ToJsonString(), again.ToJsonString());
        Assert.Equal(
            (await Api.GetAsync($"/v1/refits/{refit["id"]}/design")).ToJsonString(),
            (await Api.GetAsync($"/v1/designs/{design}")).ToJsonString()
        );
        Assert.True((await Api.ListAsync($"/v1/alerts?asset={design}-0&status=closed")).Count > alerts);
        Assert.Contains("no reason to change", (await RefitAsync(Api, design, "fan"))["warnings"]!.ToJsonString());
    }

    [Fact]
    public async Task A_proposal_cannot_be_accepted_once_the_design_has_changed_or_it_was_rejected()
    {
        var (design, _) = await SimulatedFans.LoadAsync(Api, assets: 2, readings: 40);
        var path = $"/v1/refits/{(await RefitAsync(Api, design, "belt"))["id"]}";
        await Api.PutAsync($"/v1/designs/{design}", Facts.With(SimulatedFans.Design().AsObject(), "budget", 50));

        var outdated = await Api.TryAsync(HttpMethod.Post, $"{path}/accept");
        await Api.InsistAsync(HttpMethod.Post, $"{path}/reject");
        var rejected = await Api.TryAsync(HttpMethod.Post, $"{path}/accept");

        Assert.Equal((HttpStatusCode.Conflict, HttpStatusCode.Conflict), (outdated.Status, rejected.Status));
        Assert.Contains("changed since", outdated.Text);
        Assert.Contains("rejected", rejected.Text);
        Assert.Equal(["local"], Texts(await Api.ListAsync($"/v1/refits?design={design}&status=rejected"), "decidedBy"));
        Assert.Equal(2, (await Api.ListAsync($"/v1/designs/{design}/versions")).Count);
    }

    [Fact]
    public async Task Too_few_failures_and_bad_requests_are_said_plainly()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Meter(1, 300), facts.Failure(1, "a"));

        var refit = await RefitAsync(Api, facts.Asset, "pump");
        var misspelt = await Api.TryAsync(HttpMethod.Post, "/v1/refits", new { design = facts.Asset, type = "pmup" });

        Assert.Equal("tooFewFailures", (string?)refit["status"]);
        Assert.EndsWith("the facts hold 1.", (string?)refit["reason"]);
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await Api.TryAsync(HttpMethod.Post, $"/v1/refits/{refit["id"]}/accept")).Status
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await Api.TryAsync(HttpMethod.Get, $"/v1/refits/{refit["id"]}/design")).Status
        );
        Assert.Equal(
            (HttpStatusCode.BadRequest, "$.type"),
            (misspelt.Status, (string?)misspelt.Json["errors"]![0]!["place"])
        );
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : RefitTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : RefitTests(fixture);
}
