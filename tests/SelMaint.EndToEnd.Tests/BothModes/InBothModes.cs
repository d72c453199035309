namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>
/// A suite that runs once embedded and once on the cluster, through a nested class for each. A test that the mode
/// cannot affect is in the embedded class alone.
/// </summary>
public abstract class InBothModes(ModeFixture fixture)
{
    protected ModeFixture Fixture => fixture;

    protected Api Api => fixture.Installation.Api;

    protected static IEnumerable<string?> Texts(IEnumerable<JsonNode?> items, string field) =>
        items.Select(item => item![field]?.ToString());

    /// <summary>Posts the facts and waits for their full effect.</summary>
    protected async Task SendAsync(params IEnumerable<object> facts)
    {
        await Api.PostFactsAsync(facts);
        await Api.SettleAsync();
    }

    protected Task<JsonNode> StateAsync(Facts facts) => Api.GetAsync($"/v1/assets/{Uri.EscapeDataString(facts.Asset)}");

    protected async Task<JsonNode> ComponentAsync(Facts facts, string id) =>
        (await StateAsync(facts))["components"]!.AsArray().Single(component => (string?)component!["id"] == id)!;

    protected Task<List<JsonNode>> ListAsync(string list, Facts facts, string filter = "") =>
        Api.ListAsync($"/v1/{list}?asset={Uri.EscapeDataString(facts.Asset)}{filter}");
}
