namespace SelMaint.EndToEnd.Tests.Documents;

/// <summary>The schemas of the bodies that only a server reads.</summary>
[Collection(EmbeddedMode.Name)]
public sealed class BodySchemaTests(EmbeddedFixture fixture)
{
    private readonly Api api = fixture.Installation.Api;

    [Fact]
    public async Task The_fact_schema_and_the_server_agree()
    {
        var facts = new Facts($"shapes-{Guid.NewGuid():N}");
        var next = JsonNode.Parse(
            """
            {"mission":{"duration":5},"break":{"work":"sequential"},
             "objective":"minCost","minReliability":0.5,"budget":9}
            """
        );
        var state = JsonNode.Parse("""{"age":4,"hazardFactor":1.5,"cycle":2,"used":{"life":4}}""");
        var agreement = new ReaderAgreement("fact", fact =>
            RefusalOfAsync(HttpMethod.Post, "/v1/facts", $"[{fact.ToJsonString()}]")
        );

        foreach (
            var sample in (JsonObject[])
                [
                    Facts.Retraction(facts.Meter(1, 1)),
                    Facts.With(facts.MeterReplaced(2, 0), "finalMeter", 5),
                    facts.Sensor(3, "a", 1),
                    Facts.With(facts.Failure(4, "a"), "meter", 2),
                    facts.Maintenance(5, "a", "repair"),
                    Facts.With(facts.Maintenance(5, "b", "replace"), "state", state),
                    Facts.With(facts.MissionEnded(6, "m1"), "next", next),
                ]
        )
        {
            await agreement.TryAsync(sample.ToJsonString());
        }

        await api.SettleAsync();
        agreement.AssertAgreed();
    }

    [Fact]
    public async Task The_registration_schema_and_the_server_agree()
    {
        var asset = (await PumpStation.RegisterAsync(api)).Asset;
        var type = PumpStation.Design()["components"]![0]!["type"];
        var agreement = new ReaderAgreement("registration", body =>
            RefusalOfAsync(HttpMethod.Put, $"/v1/assets/{asset}", body.ToJsonString())
        );

        await agreement.TryAsync(
            $$"""
            {"design":"{{asset}}","meter":3,"components":[{"id":"a","type":"{{type}}","age":5,"working":false,
             "hazardFactor":2,"conditionFactor":2,"cycle":2,"ageAfterLastMaintenance":1,"allow":["repair"]}]}
            """
        );

        agreement.AssertAgreed();
    }

    private async Task<string?> RefusalOfAsync(HttpMethod method, string path, string body)
    {
        var answer = await api.TryAsync(method, path, body);
        if (answer.Status == HttpStatusCode.BadRequest)
        {
            return (string?)answer.Json["detail"];
        }

        answer.EnsureSuccess();
        return null;
    }
}
