using Microsoft.Data.Sqlite;
using static Microsoft.Playwright.Assertions;

namespace SelMaint.EndToEnd.Tests.Embedded;

[Collection(EmbeddedMode.Name)]
public sealed class PolicyReviewTests(EmbeddedFixture fixture, Chromium chromium)
{
    private const string Design = """
        {"types":{"t":{"lifetime":{"distribution":"weibull","shape":2.66272,"scale":16040.8},
          "policy":{"optimise":{"costs":{"corrective":1.23,"preventive":1,"replacement":10},"maxCycles":40}},
          "actions":[{"id":"replace","renews":true,"cost":10,"duration":1},
            {"id":"service","cost":1,"duration":1,"ageFactor":0.10645,"reduces":"ageSinceLastMaintenance"}]}},
         "components":[{"id":"a","type":"t"}],"structure":"a","mission":{"duration":1},"objective":"minCost"}
        """;

    private readonly Api api = fixture.Installation.Api;
    private readonly string id = $"older-{Guid.NewGuid():N}";

    private string Path => $"/v1/designs/{id}";

    [Fact]
    public async Task A_policy_from_the_approximation_stands_until_a_person_compares_it_and_accepts_the_best()
    {
        await StoreAsRelease1DidAsync();

        await api.PutAsync(Path, Facts.With(JsonNode.Parse(Design)!.AsObject(), "budget", 50));
        var review = (await api.InsistAsync(HttpMethod.Post, $"{Path}/policy-review")).Json["policies"]![0]!;
        var stale = await api.TryAsync(HttpMethod.Post, $"{Path}/policy-review/accept?version=2");
        var mistyped = await api.TryAsync(HttpMethod.Post, $"{Path}/policy-review/accept?type=u");

        Assert.Equal(0.2772, await ThresholdAsync());
        Assert.Equal(1 - (2136 / 2270.0), (double)review["saving"]!, 0.005);
        Assert.Equal((HttpStatusCode.Conflict, HttpStatusCode.BadRequest), (stale.Status, mistyped.Status));

        await using var visit = await chromium.VisitAsync(api.Url);
        await visit.OpenAsync("/models");
        await visit.PressAsync("Compare with the best");
        await visit.SeeAsync("% of the cost");
        await visit.PressAsync("Accept the best");
        await visit.PressAsync("Store a new version, and recompute its alerts");
        await Expect(visit.Panel("Policies to review")).ToBeHiddenAsync();

        Assert.Equal((double)review["best"]!["threshold"]!, await ThresholdAsync());
        Assert.Empty(visit.Faults);
    }

    private async Task<double> ThresholdAsync()
    {
        await api.SettleAsync();
        return (double)(await api.GetAsync(Path))["types"]!["t"]!["policy"]!["threshold"]!;
    }

    private async Task StoreAsRelease1DidAsync()
    {
        await api.PutAsync(Path, JsonNode.Parse(Design)!);
        await api.SettleAsync();
        await using var database = new SqliteConnection(
            $"Data Source={System.IO.Path.Combine(fixture.Installation.Folder, "selmaint.db")};Pooling=false"
        );
        database.Open();
        await using var rewrite = new SqliteCommand(
            $"""
            UPDATE cbm_policies SET policy = json_remove(policy, '$.result.model') WHERE design = '{id}';
            UPDATE fleet_designs
            SET problem = json_set(problem, '$.types.t.policy.threshold', 0.2772, '$.types.t.policy.cycles', 11)
            WHERE id = '{id}' AND version = 2
            """,
            database
        );
        Assert.Equal(2, rewrite.ExecuteNonQuery());
    }
}
